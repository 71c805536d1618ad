package org.gantryris.report;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.Optional;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Refusal;
import org.gantryris.order.Orders;
import org.gantryris.store.Atomic;
import org.gantryris.store.Sql;

/** What a radiologist does with a report. Each call names the draft's revision as they saw it, or 0 for none. */
@ApplicationScoped
@Atomic
@Needs(Permission.REPORT)
public class Drafts {
    private static final int LONGEST = 200_000;

    private final Sql sql;
    private final Orders orders;
    private final ReportViews views;
    private final Reports reports;
    private final Clock clock;

    @Inject
    public Drafts(Sql sql, Orders orders, ReportViews views, Reports reports, Clock clock) {
        this.sql = sql;
        this.orders = orders;
        this.views = views;
        this.reports = reports;
        this.clock = clock;
    }

    /** Returns the new revision. */
    public long save(long procedureId, long revision, String text) {
        if (text.length() > LONGEST) {
            throw new Refusal(
                    Refusal.Reason.INVALID, "text", "report-too-long", "A report has at most %s characters", LONGEST);
        }
        lock(procedureId, revision);
        return sql.number("""
                insert into report_draft values (?, nextval('draft_revision'), ?, ?, now()) on conflict (procedure_id)
                do update set revision = excluded.revision, text = excluded.text, author = excluded.author, saved_at = now()
                returning revision""", procedureId, text.replace("\r\n", "\n"), reports.signature());
    }

    public void discard(long procedureId, long revision) {
        lock(procedureId, revision);
        sql.update("delete from report_draft where procedure_id = ?", procedureId);
    }

    /** Makes the draft the report's next version. */
    public void sign(long procedureId, long revision, Findings.Status status) {
        if (status == Findings.Status.WITHDRAWN) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "status",
                    "status-not-signable",
                    "A version is signed as PRELIMINARY or APPROVED; a withdrawal needs a reason, and has a route of its own");
        }
        Draft draft = lock(procedureId, revision)
                .filter(found -> !found.text().isBlank())
                .orElseThrow(() -> new Refusal(Refusal.Reason.MISSING, "text", "draft-empty", "The draft is empty"));
        if (orders.procedure(procedureId).steps().stream()
                        .noneMatch(step -> step.status().hasBegun())
                && views.standing(procedureId).isEmpty()) {
            throw Refusal.conflict("exam-not-performed", "The exam has not been performed");
        }
        boolean approve = status == Findings.Status.APPROVED;
        Reports.Result result = reports.add(
                procedureId,
                new Findings(
                        draft.text().strip(),
                        draft.author(),
                        "",
                        draft.savedAt(),
                        approve ? reports.signature() : "",
                        approve ? clock.instant() : null),
                null);
        if (result == Reports.Result.TOO_LATE) {
            throw Refusal.conflict("report-approved", "The report is approved; only an approved amendment can follow");
        }
        if (result == Reports.Result.UNCHANGED) {
            throw Refusal.conflict("report-unchanged", "The text is that of the newest version");
        }
        discard(procedureId, revision);
    }

    private Optional<Draft> lock(long procedureId, long revision) {
        orders.procedure(procedureId);
        Optional<Draft> draft = views.draft(procedureId);
        if (draft.map(Draft::revision).orElse(0L) != revision) {
            throw Refusal.stale("draft");
        }
        return draft;
    }
}
