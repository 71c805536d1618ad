package org.gantryris.report;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.Optional;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Refusal;
import org.gantryris.common.Texts;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.store.Atomic;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** What a radiologist does with a report. Each call names the draft's revision as they saw it, or 0 for none. */
@ApplicationScoped
@Atomic
@Needs(Permission.REPORT)
public class Drafts {
    private static final int LONGEST = Texts.LONGEST_REPORT;

    private final Sql sql;
    private final Orders orders;
    private final ReportViews views;
    private final Reports reports;
    private final Clock clock;
    private final CurrentUser user;
    private final CriticalResults critical;
    private final FollowUps followUps;

    @Inject
    public Drafts(
            Sql sql,
            Orders orders,
            ReportViews views,
            Reports reports,
            Clock clock,
            CurrentUser user,
            CriticalResults critical,
            FollowUps followUps) {
        this.sql = sql;
        this.orders = orders;
        this.views = views;
        this.reports = reports;
        this.clock = clock;
        this.user = user;
        this.critical = critical;
        this.followUps = followUps;
    }

    /** Returns the new revision. */
    public long save(long procedureId, long revision, String text) {
        if (text.length() > LONGEST) {
            throw new Refusal(
                    Refusal.Reason.INVALID, "text", "report-too-long", "A report has at most %s characters", LONGEST);
        }
        lock(procedureId, revision);
        return sql.number("""
                insert into report_draft as d (procedure_id, revision, text, author, saved_at, saved_by) values (?, nextval('draft_revision'), ?, ?, now(), ?)
                on conflict (procedure_id) do update set revision = excluded.revision, text = excluded.text, author = excluded.author, saved_at = now(),
                    saved_by = excluded.saved_by, submitted = d.submitted and d.saved_by = excluded.saved_by
                returning revision""", procedureId, text.replace("\r\n", "\n"), reports.signature(), user.name());
    }

    public void discard(long procedureId, long revision) {
        lock(procedureId, revision);
        sql.update("delete from report_draft where procedure_id = ?", procedureId);
    }

    /** Makes the draft the report's next version. */
    public void sign(long procedureId, long revision, Findings.Status status) {
        sign(procedureId, revision, status, Signing.PLAIN);
    }

    /** A trainee's draft stays theirs as its author, whoever approves it. */
    public void sign(long procedureId, long revision, Findings.Status status, Signing signing) {
        if (status == Findings.Status.APPROVED) {
            user.require(Permission.APPROVE);
        }
        if (status == Findings.Status.WITHDRAWN) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "status",
                    "status-not-signable",
                    "A version is signed as PRELIMINARY or APPROVED; a withdrawal needs a reason, and has a route of its own");
        }
        Draft draft = finished(procedureId, revision);
        boolean approve = status == Findings.Status.APPROVED;
        Reports.Result result = reports.add(
                procedureId,
                new Findings(
                        draft.text().strip(),
                        draft.trainee().isEmpty() ? draft.author() : draft.trainee(),
                        "",
                        draft.savedAt(),
                        approve ? reports.signature() : "",
                        approve ? clock.instant() : null),
                null,
                signing.origin(""));
        if (result == Reports.Result.TOO_LATE) {
            throw Refusal.conflict("report-approved", "The report is approved; only an approved amendment can follow");
        }
        if (result == Reports.Result.UNCHANGED) {
            throw Refusal.conflict("report-unchanged", "The text is that of the newest version");
        }

        Optional.ofNullable(signing.followUp()).ifPresent(advice -> followUps.recommend(procedureId, advice));
        discard(procedureId, revision);
        release(procedureId);
    }

    /** Hands the draft to whoever may approve it. Nothing is sent, but a critical result does not wait for that. */
    public void submit(long procedureId, long revision, Signing signing) {
        Draft draft = finished(procedureId, revision);
        RequestedProcedure procedure = orders.procedure(procedureId);
        sql.update(
                "update report_draft set submitted = true, trainee = author, critical = ? where procedure_id = ?",
                signing.critical(),
                procedureId);
        release(procedureId);
        if (!draft.submitted()) {
            orders.note(Event.SUBMITTED, procedure, "For a co-signature");
        }
        if (signing.critical() && !draft.critical()) {
            critical.open(procedure, CriticalResults.IN_DRAFT);
        }
        Optional.ofNullable(signing.followUp()).ifPresent(advice -> followUps.recommend(procedureId, advice));
    }

    /** Adds to an approved report, whose words stay. The number is that of the version which the user saw. */
    @Needs(Permission.APPROVE)
    public void addAddendum(long procedureId, @Nullable Integer seen, String typed, Signing signing) {
        String words = typed.replace("\r\n", "\n").strip();
        if (words.isEmpty()) {
            throw new Refusal(Refusal.Reason.MISSING, "text", "addendum-empty", "The addendum is empty");
        }
        orders.procedure(procedureId);
        ReportVersion standing = views.standing(procedureId)
                .filter(version -> version.status() == Findings.Status.APPROVED)
                .orElseThrow(() -> Refusal.conflict("no-approved-report", "Only an approved report takes an addendum"));
        if (standing.origin().addendum().equals(words)) {
            return;
        }
        if (seen != null && seen != standing.number()) {
            throw Refusal.stale("report");
        }
        if (views.draft(procedureId).isPresent()) {
            throw Refusal.conflict(
                    "amendment-begun",
                    "An amendment has been begun, and would drop the addendum; approve or discard it first");
        }
        String text = Texts.typed("text", standing.findings().text() + IncomingReports.BEFORE_ADDENDUM + words);
        // A report that is only its PDF must not lose that.
        byte[] document = standing.hasDocument() && standing.findings().text().isEmpty()
                ? views.document(procedureId, standing.number()).value()
                : null;
        reports.add(
                procedureId,
                new Findings(text, reports.signature(), "", clock.instant(), reports.signature(), clock.instant()),
                document,
                new Signing(
                                signing.critical() || (standing.origin().isCritical() && critical.isOpen(procedureId)),
                                "",
                                null)
                        .origin(words));
        Optional.ofNullable(signing.followUp()).ifPresent(advice -> followUps.recommend(procedureId, advice));
    }

    private Draft finished(long procedureId, long revision) {
        Draft draft = lock(procedureId, revision)
                .filter(found -> !found.text().isBlank())
                .orElseThrow(() -> new Refusal(Refusal.Reason.MISSING, "text", "draft-empty", "The draft is empty"));
        if (orders.procedure(procedureId).steps().stream()
                        .noneMatch(step -> step.status().hasBegun())
                && views.standing(procedureId).isEmpty()) {
            throw Refusal.conflict("exam-not-performed", "The exam has not been performed");
        }
        return draft;
    }

    private void release(long procedureId) {
        sql.update("delete from report_claim where procedure_id = ?", procedureId);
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
