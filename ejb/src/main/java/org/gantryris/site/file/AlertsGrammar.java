package org.gantryris.site.file;

import java.time.Duration;
import org.gantryris.site.Alerting;
import org.gantryris.site.MailServer;
import org.gantryris.site.WeeklyHours;

/** The keys under {@code site.alerts} and {@code site.mail}. */
final class AlertsGrammar {
    private static final int MINUTES_A_MONTH = 30 * WeeklyHours.MINUTES_A_DAY;

    private AlertsGrammar() {}

    static Alerting alerts(Setting alerts) {
        return new Alerting(
                Duration.ofMinutes(alerts.number("queueMinutes", 1, MINUTES_A_MONTH, 15)),
                Duration.ofMinutes(alerts.number("criticalMinutes", 1, MINUTES_A_MONTH, 30)),
                alerts.number("freeDiskMb", 0, 999_999_999, 1024),
                alerts.find("backupHours")
                        .map(hours -> Duration.ofHours(hours.number(1, 10_000)))
                        .orElse(null),
                Duration.ofDays(alerts.number("certificateDays", 0, 1000, 30)),
                alerts.list("silence").stream()
                        .map(entry -> SiteGrammar.whole(entry, AlertsGrammar::silence))
                        .toList(),
                alerts.list("mailTo").stream().map(AlertsGrammar::address).toList());
    }

    private static Alerting.Silence silence(Setting silence) {
        return new Alerting.Silence(
                silence.get("name").text(),
                Duration.ofMinutes(silence.get("minutes").number(1, MINUTES_A_MONTH)),
                silence.find("hours").map(HoursGrammar::read).orElse(null));
    }

    static MailServer mail(Setting mail) {
        String user = mail.text("user", "");
        MailServer.Security security =
                mail.choice("security", user.isEmpty() ? MailServer.Security.NONE : MailServer.Security.STARTTLS);
        int usualPort = switch (security) {
            case NONE -> 25;
            case STARTTLS -> 587;
            case TLS -> 465;
        };
        return new MailServer(
                address(mail.get("from")),
                mail.get("host").text(),
                mail.number("port", 1, 65_535, usualPort),
                security,
                user,
                mail.text("password", ""));
    }

    private static String address(Setting address) {
        return address.matching(MailServer.ADDRESS, "a mail address such as it@hospital.example");
    }
}
