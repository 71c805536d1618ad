package org.gantryris.report;

/**
 * One wording of a report, which never changes. The newest is the one that holds.
 *
 * @param uid the report's, the same in all its versions
 * @param amendment whether an approved version came before it
 */
public record ReportVersion(
        long reportId,
        String uid,
        long procedureId,
        int number,
        Findings findings,
        boolean amendment,
        boolean hasDocument) {}
