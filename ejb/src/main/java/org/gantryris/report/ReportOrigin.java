package org.gantryris.report;

/**
 * What a reporting system said about a version beside its findings. A text that it did not give is empty.
 *
 * @param abnormalFlag as in HL7 table 0078, where AA is critical
 * @param addendum what the version added to the one before it, if it did only that
 * @param timed whether its time is that of signing, rather than of arrival
 * @param amendmentReason what a radiologist here gave as the reason for it
 */
public record ReportOrigin(
        String abnormalFlag,
        String authorAsSent,
        String documentId,
        String addendum,
        boolean timed,
        String amendmentReason) {
    /** HL7's flag for a critical result. */
    static final String CRITICAL = "AA";

    /** Of a version that was signed in Gantry. */
    public static final ReportOrigin HERE = new ReportOrigin("", "", "", "", true);

    public ReportOrigin(String abnormalFlag, String authorAsSent, String documentId, String addendum, boolean timed) {
        this(abnormalFlag, authorAsSent, documentId, addendum, timed, "");
    }

    public boolean isCritical() {
        return abnormalFlag.matches("AA|HH|LL");
    }
}
