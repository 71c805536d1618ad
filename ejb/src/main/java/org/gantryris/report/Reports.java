package org.gantryris.report;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.util.Arrays;
import org.gantryris.access.Account;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Refusal;
import org.gantryris.common.Uids;
import org.gantryris.common.ValueChange;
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
    private static final String DRAFT_IN_DOUBT =
            "[Written before images were unlinked from this exam. Check it, then delete this line.]\n";

    private final Sql sql;
    private final Orders orders;
    private final ReportViews views;
    private final CurrentUser user;
    private final Clock clock;
    private final CriticalResults critical;
    private final FollowUps followUps;

    @Inject
    public Reports(
            Sql sql,
            Orders orders,
            ReportViews views,
            CurrentUser user,
            Clock clock,
            CriticalResults critical,
            FollowUps followUps) {
        this.sql = sql;
        this.orders = orders;
        this.views = views;
        this.user = user;
        this.clock = clock;
        this.critical = critical;
        this.followUps = followUps;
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
        return add(procedureId, findings, document, ReportOrigin.HERE);
    }

    Result add(long procedureId, Findings findings, byte @Nullable [] document, ReportOrigin origin) {
        RequestedProcedure procedure = orders.procedure(procedureId);
        ReportVersion newest = views.newest(procedureId).orElse(null);
        boolean approved = findings.status() == Findings.Status.APPROVED;
        boolean wasApproved = newest != null && newest.status() == Findings.Status.APPROVED;
        if (wasApproved && !approved) {
            return Result.TOO_LATE;
        }
        if (newest != null
                && newest.stands()
                && approved == wasApproved
                && newest.findings().text().equals(findings.text())
                && (origin.abnormalFlag().isEmpty()
                        || origin.abnormalFlag().equals(newest.origin().abnormalFlag()))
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
                    (report_id, number, status, text, document, author, transcriber, recorded_at, approver, approved_at,
                    abnormal_flag, author_as_sent, document_id, addendum, timed, amendment_reason)
                values (?, ?, ?, ?, ?::bytea, ?, ?, ?, ?, ?::timestamptz, ?, ?, ?, ?, ?, ?)""",
                reportId,
                number,
                findings.status(),
                findings.text(),
                document,
                findings.author(),
                findings.transcriber(),
                findings.recordedAt(),
                findings.approver(),
                findings.approvedAt(),
                origin.abnormalFlag(),
                origin.authorAsSent(),
                origin.documentId(),
                origin.addendum(),
                origin.timed(),
                origin.amendmentReason());
        if (approved && procedure.markReported(clock.instant())) {
            orders.record(Event.COMPLETED, procedure, "The report is approved");
        }
        orders.record(
                wasApproved ? Event.REPORT_AMENDED : approved ? Event.REPORT_APPROVED : Event.REPORT_PRELIMINARY,
                procedure,
                "version " + number + (origin.amendmentReason().isEmpty() ? "" : ": " + origin.amendmentReason()));
        boolean onlyConfirms = newest != null
                && newest.origin().isCritical()
                && newest.findings().text().equals(findings.text());
        if (origin.isCritical() && !onlyConfirms) {
            critical.open(procedure, "");
        }
        return Result.ADDED;
    }

    /** The report is no longer served. Its versions stay, and the exam waits to be read again. */
    @Needs(Permission.APPROVE)
    public void withdraw(long procedureId, String typedReason) {
        retract(procedureId, Refusal.reasonForCorrection(typedReason));
    }

    void retract(long procedureId, String reason) {
        RequestedProcedure procedure = orders.procedure(procedureId);
        ReportVersion standing = views.standing(procedureId)
                .orElseThrow(
                        () -> Refusal.conflict("no-report-stands", "The exam has no report that could be withdrawn"));
        sql.update("""
                insert into report_version (report_id, number, status, text, author, transcriber, recorded_at, approver, withdrawal)
                values (?, ?, 'WITHDRAWN', '', ?, '', now(), '', ?)""", standing.reportId(), standing.number() + 1, signature(), reason);
        procedure.unmarkReported();
        critical.reportWithdrawn(procedure, reason);
        followUps.reportWithdrawn(procedure);
        orders.record(
                Event.REPORT_WITHDRAWN,
                procedure,
                reason,
                ValueChange.of(
                        "report", standing.status() + ", version " + standing.number(), Findings.Status.WITHDRAWN));
    }

    /** Whether these words were withdrawn from the procedure, and have not come back since. */
    boolean wasWithdrawn(long procedureId, String text, byte @Nullable [] document) {
        return !sql.numbers("""
                select max(v.number) from report t join report_version v on v.report_id = t.id
                where t.procedure_id = ? and v.status <> 'WITHDRAWN' and v.text = ? and (v.text <> '' or v.document = ?::bytea)
                group by t.id
                having max(v.number) < (select max(number) from report_version where report_id = t.id and status = 'WITHDRAWN')""", procedureId, text, document).isEmpty();
    }

    /** Whether a report stands that was written with what came at that time in view. */
    public boolean standsOn(long procedureId, Instant receivedAt) {
        return views.standing(procedureId)
                .filter(version -> !sql.numbers(
                                "select id from report_version where report_id = ? and number = ? and coalesce(stored_at, recorded_at) >= ?",
                                version.reportId(),
                                version.number(),
                                receivedAt)
                        .isEmpty())
                .isPresent();
    }

    /** The user's name on a report. A full name written "Family, Given" keeps its parts. */
    String signature() {
        return PersonNames.of(
                user.account().map(Account::displayName).orElse(user.name()).split(",", 2));
    }

    /** For an exam that has lost a performed step: what was drafted may be about another patient's images. */
    public void questionDraft(long procedureId) {
        sql.update(
                "update report_draft set text = ? || text, revision = nextval('draft_revision') where procedure_id = ? and not starts_with(text, ?)",
                DRAFT_IN_DOUBT,
                procedureId,
                DRAFT_IN_DOUBT);
    }
}
