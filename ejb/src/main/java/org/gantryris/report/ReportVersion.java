package org.gantryris.report;

import java.sql.SQLException;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.gantryris.store.Row;

/**
 * One wording of a report, which never changes. The newest is the one that holds.
 *
 * @param uid the report's, the same in all its versions
 * @param amendment whether an approved version came before it, and was not withdrawn
 * @param first whether it begins the report, or begins it anew after a withdrawal
 * @param withdrawal the reason, in a version that withdraws those before it; else empty
 */
public record ReportVersion(
        long reportId,
        String uid,
        long procedureId,
        int number,
        Findings findings,
        boolean amendment,
        boolean hasDocument,
        boolean first,
        String withdrawal,
        ReportOrigin origin)
        implements AboutPatients {
    /** For a query with a report t and its version v.  */
    static final String COLUMNS = """
            t.id, t.uid, t.procedure_id as procedure_key, v.number, v.text, v.author, v.transcriber, v.recorded_at, v.approver,
            v.approved_at, v.withdrawal, v.amendment_reason, v.abnormal_flag, v.author_as_sent, v.document_id, v.addendum,
            coalesce(v.timed, v.recorded_at = date_trunc('second', v.recorded_at)) as timed,
            v.document is not null as has_document,
            (select status from report_version where report_id = t.id and number = v.number - 1) as status_before""";

    static ReportVersion read(Row row) throws SQLException {
        Findings findings = new Findings(
                row.text("text"),
                row.text("author"),
                row.text("transcriber"),
                row.instant("recorded_at"),
                row.text("approver"),
                row.instantOrNull("approved_at"));
        String before = row.text("status_before");
        return new ReportVersion(
                row.number("id"),
                row.text("uid"),
                row.number("procedure_key"),
                (int) row.number("number"),
                findings,
                before.equals("APPROVED") && findings.approvedAt() != null,
                row.flag("has_document"),
                before.isEmpty() || before.equals("WITHDRAWN"),
                row.text("withdrawal"),
                new ReportOrigin(
                        row.text("abnormal_flag"),
                        row.text("author_as_sent"),
                        row.text("document_id"),
                        row.text("addendum"),
                        row.flag("timed"),
                        row.text("amendment_reason")));
    }

    public Findings.Status status() {
        return withdrawal.isEmpty() ? findings.status() : Findings.Status.WITHDRAWN;
    }

    /** Whether it may be served as the report. */
    public boolean stands() {
        return withdrawal.isEmpty();
    }

    @Override
    public void mention(Mentions mentions) {
        mentions.report(procedureId);
    }
}
