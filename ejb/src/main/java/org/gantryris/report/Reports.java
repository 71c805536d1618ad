package org.gantryris.report;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Arrays;
import org.gantryris.common.Uids;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.store.Atomic;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Adds versions to reports, from a reporting system or from a radiologist here. */
@ApplicationScoped
@Atomic
public class Reports {
    private final Sql sql;
    private final Orders orders;
    private final ReportViews views;

    @Inject
    public Reports(Sql sql, Orders orders, ReportViews views) {
        this.sql = sql;
        this.orders = orders;
        this.views = views;
    }

    public enum Result {
        ADDED,
        /** It says what the newest version says. */
        UNCHANGED,
        /** It is preliminary, and an approved version stands. */
        TOO_LATE
    }

    /** The document is a PDF. */
    public Result add(long procedureId, Findings findings, byte @Nullable [] document) {
        RequestedProcedure procedure = orders.procedure(procedureId);
        ReportVersion newest = views.newest(procedureId).orElse(null);
        boolean approved = findings.status() == Findings.Status.APPROVED;
        boolean wasApproved = newest != null && newest.findings().status() == Findings.Status.APPROVED;
        if (wasApproved && !approved) {
            return Result.TOO_LATE;
        }
        if (newest != null
                && approved == wasApproved
                && newest.findings().text().equals(findings.text())
                && (document == null
                        || (newest.hasDocument()
                                && Arrays.equals(
                                        document,
                                        views.document(procedureId, newest.number())
                                                .value())))) {
            return Result.UNCHANGED;
        }
        long reportId = newest != null
                ? newest.reportId()
                : sql.number(
                        "insert into report (uid, procedure_id) values (?, ?) returning id", Uids.next(), procedureId);
        int number = newest == null ? 1 : newest.number() + 1;
        sql.update(
                """
                insert into report_version
                    (report_id, number, status, text, document, author, transcriber, recorded_at, approver, approved_at)
                values (?, ?, ?, ?, ?::bytea, ?, ?, ?, ?, ?::timestamptz)""",
                reportId,
                number,
                findings.status(),
                findings.text(),
                document,
                findings.author(),
                findings.transcriber(),
                findings.recordedAt(),
                findings.approver(),
                findings.approvedAt());
        if (approved) {
            procedure.markReported();
        }
        orders.record(
                wasApproved ? Event.REPORT_AMENDED : approved ? Event.REPORT_APPROVED : Event.REPORT_PRELIMINARY,
                procedure,
                "version " + number);
        return Result.ADDED;
    }
}
