package org.gantryris.report;

import org.gantryris.common.Moment;
import org.jspecify.annotations.Nullable;

/**
 * What a reporting system says about one procedure's report.
 *
 * @param signed null if it does not say when
 * @param document a PDF
 * @param parentDocumentId of the document that it adds to or replaces, or empty
 * @param aboutAddendum whether all of its text is marked as an addendum
 */
@SuppressWarnings("ArrayRecordComponent") // It is only passed on.
public record IncomingReport(
        Kind kind,
        Findings findings,
        @Nullable Moment signed,
        byte @Nullable [] document,
        ReportOrigin origin,
        String parentDocumentId,
        boolean aboutAddendum) {
    public enum Kind {
        REPORT,
        /** A report that says that it replaces an earlier one. */
        CORRECTION,
        ADDENDUM,
        WITHDRAWAL
    }

    boolean isApproved() {
        return findings.approvedAt() != null;
    }

    String text() {
        return findings.text();
    }
}
