package org.gantryris.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What holds for the whole site. */
public record SiteSettings(
        String name,
        String address,
        ZoneId timeZone,
        String patientIdIssuer,
        String patientIdSystem,
        String accessionPrefix,
        Duration stepExpiry,
        Set<String> holidays,
        String viewerUrl,
        Duration idleLogout,
        Auditing audit,
        Alerting alerts,
        @Nullable MailServer mail,
        Appointments appointments,
        SafetyWords safetyWords,
        Kidney kidney,
        Map<DoseQuantity, BigDecimal> doseThresholds,
        Dicom dicom,
        Hl7 hl7) {

    /** A holiday is written 2030-04-22, or 12-25 for every year. */
    public boolean isHoliday(LocalDate day) {
        return holidays.contains(day.toString())
                || holidays.contains(day.toString().substring(5));
    }

    /** The link to a study in the site's viewer; empty if the site has none. */
    public String viewerLink(String studyUid, String accessionNumber, String patientId) {
        return viewerUrl
                .replace("{studyUid}", encoded(studyUid))
                .replace("{accessionNumber}", encoded(accessionNumber))
                .replace("{patientId}", encoded(patientId));
    }

    private static String encoded(String value) {
        return URLEncoder.encode(value, UTF_8).replace("+", "%20");
    }

    /** An AE title and its port, before the port offset is added. */
    public record Endpoint(String aeTitle, int port) {}

    public record Dicom(
            Endpoint worklist,
            Endpoint mpps,
            boolean admitUnknownCallers,
            int associationLimit,
            Duration idleTimeout,
            List<String> otherAeTitles) {}

    /** A null retention keeps the records for ever. */
    public record Auditing(
            @Nullable Duration retention, @Nullable AuditRepository repository) {}

    /** Where audit records are sent, and under which name. */
    public record AuditRepository(String host, int port, String sourceId) {}

    /** Without processing IDs, training messages are taken until the first production message. */
    public record Hl7(
            int port, boolean acceptUnsupported, Duration retention, Addresses addresses, List<String> processingIds) {}

    /**
     * How visits are planned, and what their patients are mailed.
     *
     * @param transfer the time between two rooms
     * @param reminder how long before the visit; null for none
     */
    public record Appointments(
            Duration transfer,
            boolean confirmation,
            @Nullable Duration reminder) {
        public boolean areMailed() {
            return confirmation || reminder != null;
        }
    }

    /** What an eGFR must be, in mL/min/1.73 m², and how fresh, for a screening to pass by itself. */
    public record Kidney(int minEgfr, Duration maxAge) {}
}
