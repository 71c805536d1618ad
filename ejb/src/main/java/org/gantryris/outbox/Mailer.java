package org.gantryris.outbox;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.gantryris.site.MailServer;
import org.gantryris.store.Failures;
import org.gantryris.tls.NodeTls;

/** Hands mail to the site's mail server. */
@ApplicationScoped
public class Mailer {
    private static final String TIMEOUT_MILLIS = "10000";

    private final NodeTls tls;

    @Inject
    public Mailer(NodeTls tls) {
        this.tls = tls;
    }

    /** Still without content. */
    public MimeMessage address(MailServer server, List<String> to, String subject) throws MessagingException {
        MimeMessage message = new MimeMessage(Session.getInstance(properties(server)));
        message.setFrom(server.from());
        message.setRecipients(Message.RecipientType.TO, String.join(",", to));
        message.setSubject(subject.replaceAll("\\p{Cntrl}", " "), "UTF-8");
        message.setHeader("Auto-Submitted", "auto-generated");
        return message;
    }

    public void send(MailServer server, MimeMessage message) throws MessagingException {
        if (server.user().isEmpty()) {
            Transport.send(message);
        } else {
            Transport.send(message, server.user(), server.password());
        }
    }

    private Properties properties(MailServer settings) {
        Properties properties = new Properties();
        properties.setProperty("mail.from", settings.from());
        properties.setProperty("mail.smtp.host", settings.host());
        properties.setProperty("mail.smtp.port", String.valueOf(settings.port()));
        properties.setProperty("mail.smtp.connectiontimeout", TIMEOUT_MILLIS);
        properties.setProperty("mail.smtp.timeout", TIMEOUT_MILLIS);
        properties.setProperty("mail.smtp.ssl.enable", String.valueOf(settings.security() == MailServer.Security.TLS));
        properties.setProperty(
                "mail.smtp.starttls.enable", String.valueOf(settings.security() == MailServer.Security.STARTTLS));
        properties.setProperty(
                "mail.smtp.starttls.required", String.valueOf(settings.security() == MailServer.Security.STARTTLS));
        properties.setProperty("mail.smtp.ssl.checkserveridentity", "true");
        properties.setProperty("mail.smtp.socketFactory.fallback", "false");
        properties.putAll(Map.of(
                "mail.smtp.ssl.socketFactory", tls.credentials().context().getSocketFactory()));
        return properties;
    }

    public static String reason(Exception failure) {
        return Failures.causes(failure)
                .map(Throwable::getMessage)
                .filter(Objects::nonNull)
                .reduce((outer, inner) -> inner)
                .orElse(failure.getClass().getSimpleName())
                .strip();
    }
}
