package org.gantryris.desk;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import java.io.IOException;
import java.util.List;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.common.Detail;
import org.gantryris.outbox.Courier;
import org.gantryris.outbox.Mailer;
import org.gantryris.site.MailServer;
import org.gantryris.site.Site;

/** Carries confirmations and reminders to the mail server. One whose visit is off by then is dropped. */
@ApplicationScoped
public class MailCourier implements Courier {
    private final AppointmentMails mails;
    private final Mailer mailer;
    private final CurrentUser user;

    @Inject
    public MailCourier(AppointmentMails mails, Mailer mailer, CurrentUser user) {
        this.mails = mails;
        this.mailer = mailer;
        this.user = user;
    }

    @Override
    public String protocol() {
        return AppointmentMails.PATIENTS.protocol();
    }

    @Override
    public List<String> destinations(Site site) {
        return site.settings().mail() != null && site.settings().appointments().areMailed()
                ? List.of(AppointmentMails.PATIENTS.name())
                : List.of();
    }

    @Override
    public Courier.Line open(Site site, String destination) {
        return new Courier.Line() {
            @Override
            public void deliver(byte[] content) throws IOException, Courier.Refused {
                try (CurrentUser.Turn turn = user.begin(Actor.SYSTEM)) {
                    AppointmentMails.Letter letter = mails.open(content);
                    if (!letter.steps().isEmpty()) {
                        send(
                                new Invitation(letter, site),
                                requireNonNull(site.settings().mail()));
                    }
                }
            }

            @Override
            public void close() {
                /* Each mail has a connection of its own. */
            }
        };
    }

    private void send(Invitation invitation, MailServer server) throws IOException, Courier.Refused {
        try {
            MimeBodyPart text = new MimeBodyPart();
            text.setText(invitation.text(), "UTF-8");
            MimeBodyPart calendar = new MimeBodyPart();
            calendar.setText(invitation.calendar(), "UTF-8", "calendar");
            calendar.setFileName("appointment.ics");
            MimeMessage message = mailer.address(
                    server,
                    List.of(invitation
                            .letter()
                            .steps()
                            .get(0)
                            .patient()
                            .details()
                            .text(Detail.EMAIL)),
                    invitation.subject());
            message.setContent(new MimeMultipart(text, calendar));
            mailer.send(server, message);
        } catch (MessagingException e) {
            boolean badAddress = e instanceof AddressException
                    || (e instanceof SendFailedException failed
                            && failed.getInvalidAddresses() != null
                            && failed.getInvalidAddresses().length > 0);
            if (badAddress) {
                throw new Courier.Refused("The patient's mail address is refused: " + Mailer.reason(e));
            }
            throw new IOException("No mail can be sent through " + server + ": " + Mailer.reason(e), e);
        }
    }
}
