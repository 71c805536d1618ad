package org.gantryris.site;

import java.time.Duration;
import java.time.ZoneId;

/** What holds for the whole site. */
public record SiteSettings(
        String name,
        String address,
        ZoneId timeZone,
        String patientIdIssuer,
        String accessionPrefix,
        Duration stepExpiry,
        Dicom dicom,
        Hl7 hl7) {

    /** An AE title and its port, before the port offset is added. */
    public record Endpoint(String aeTitle, int port) {}

    public record Dicom(
            Endpoint worklist,
            Endpoint mpps,
            boolean admitUnknownCallers,
            int associationLimit,
            Duration idleTimeout) {}

    public record Hl7(int port, boolean acceptUnsupported, Duration retention) {}
}
