package org.gantryris.node;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeMessage;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Refusal;
import org.gantryris.outbox.Mailer;
import org.gantryris.site.MailServer;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.jspecify.annotations.Nullable;

/** Mails each alert when it begins and when it ends. What could not be mailed is tried again. */
@ApplicationScoped
public class AlertMail {
    private static final Duration AFTER_FAILURE = Duration.ofMinutes(1);
    private final Mailer mailer;
    private final SiteStore sites;
    private final Clock clock;
    private Map<String, Alert> told = Map.of();
    private volatile @Nullable Failure failure;

    @Inject
    public AlertMail(Mailer mailer, SiteStore sites, Clock clock) {
        this.mailer = mailer;
        this.sites = sites;
        this.clock = clock;
    }

    private record Failure(MailServer settings, Instant at, String reason) {}

    @Needs(Permission.OPERATE)
    public void sendTest() {
        Site site = sites.current();
        MailServer settings = serverIfWanted(site);
        if (settings == null) {
            throw Refusal.conflict("no-mail", "Alerts are mailed once a mail server and a recipient are set up");
        }
        try {
            send(settings, site, "A test", "Gantry's alerts will come this way.\n");
        } catch (MessagingException e) {
            throw Refusal.conflict("mail-failed", "The mail was not sent: %s", Mailer.reason(e));
        }
    }

    Optional<Alert> trouble() {
        return Optional.ofNullable(failure)
                .map(last -> new Alert(
                        Alert.Kind.MAIL,
                        "",
                        "Alerts cannot be mailed through " + last.settings() + ": " + last.reason()));
    }

    synchronized void tell(List<Alert> raised, Site site) {
        MailServer settings = serverIfWanted(site);
        Map<String, Alert> now = new LinkedHashMap<>();
        raised.stream().filter(alert -> alert.kind() != Alert.Kind.MAIL).forEach(alert -> now.put(alert.key(), alert));
        List<String> news = Stream.concat(
                        now.values().stream()
                                .filter(alert -> !told.containsKey(alert.key()))
                                .map(Alert::text),
                        told.values().stream()
                                .filter(alert -> !now.containsKey(alert.key()))
                                .map(alert -> "Over: " + alert.text()))
                .toList();
        if (settings == null || news.isEmpty()) {
            failure = null;
        } else if (!isPausing(settings)) {
            try {
                send(
                        settings,
                        site,
                        news.get(0) + (news.size() > 1 ? " (and " + (news.size() - 1) + " more)" : ""),
                        String.join(".\n", news) + ".\n");
                told = now;
                failure = null;
            } catch (MessagingException | RuntimeException e) {
                failure = new Failure(settings, clock.instant(), Mailer.reason(e));
            }
        }
    }

    private boolean isPausing(MailServer settings) {
        Failure last = failure;
        return last != null
                && last.settings().equals(settings)
                && last.at().plus(AFTER_FAILURE).isAfter(clock.instant());
    }

    private void send(MailServer server, Site site, String subject, String text) throws MessagingException {
        MimeMessage message = mailer.address(
                server,
                site.settings().alerts().mailTo(),
                ("Gantry " + site.settings().name()).strip() + ": " + subject);
        message.setText(text, "UTF-8");
        mailer.send(server, message);
    }

    private static @Nullable MailServer serverIfWanted(Site site) {
        return site.settings().alerts().mailTo().isEmpty()
                ? null
                : site.settings().mail();
    }
}
