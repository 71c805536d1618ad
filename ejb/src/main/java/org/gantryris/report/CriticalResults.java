package org.gantryris.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.common.Texts;
import org.gantryris.common.ValueChange;
import org.gantryris.history.Event;
import org.gantryris.inbox.Settled;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Findings that a person must be told of. Each is open until somebody records who was. */
@ApplicationScoped
public class CriticalResults {
    /** In the exception of a flagged report that has found no exam, or was refused. */
    public static final String MARK = "CRITICAL RESULT";

    static final String IN_DRAFT = "In a draft that waits for its co-signature";

    private static final String WITHDRAWN = "The report is withdrawn: ";

    private static final String UNTOLD = """
            (select id::text as key, opened_at as since from critical_result where told_at is null
            union all
            select 'exception ' || id, raised_at from exception_case
            where resolved_at is null and kind in ('UNMATCHED_REPORT', 'REFUSED_MESSAGES') and strpos(reason, ?) > 0) untold""";

    private final TransactionSynchronizationRegistry transaction;
    private final Sql sql;
    private final Orders orders;
    private final StepViews steps;
    private final CurrentUser user;
    private final Clock clock;

    @Inject
    public CriticalResults(
            TransactionSynchronizationRegistry transaction,
            Sql sql,
            Orders orders,
            StepViews steps,
            CurrentUser user,
            Clock clock) {
        this.transaction = transaction;
        this.sql = sql;
        this.orders = orders;
        this.steps = steps;
        this.user = user;
        this.clock = clock;
    }

    /** The last three are empty while it is open. */
    public record CriticalResult(
            long id,
            StepView exam,
            String note,
            Instant openedAt,
            String openedBy,
            String recipient,
            @Nullable Instant toldAt,
            String toldBy)
            implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            exam.mention(mentions);
        }
    }

    /** One that is open already stays, with its time. So does one that was told from the draft which is now signed. */
    void open(RequestedProcedure procedure, String note) {
        boolean signsDraft = note.isEmpty()
                && sql.update(
                                "update critical_result set note = '' where procedure_id = ? and note = ?",
                                procedure.id(),
                                IN_DRAFT)
                        > 0;
        if (!signsDraft) {
            sql.update(
                    "insert into critical_result (procedure_id, note, opened_by) values (?, ?, ?) on conflict (procedure_id) where told_at is null do update set note = excluded.note",
                    procedure.id(),
                    note,
                    user.name());
            orders.note(Event.CRITICAL_RESULT, procedure, note);
            transaction.putResource(CriticalResults.class, true);
        }
    }

    /** A result has waited since its report was held, so linking that does not silence its alert. */
    void messageSettled(@Observes Settled settled) {
        boolean openedJustNow =
                transaction.getTransactionKey() != null && transaction.getResource(CriticalResults.class) != null;
        if (openedJustNow) {
            sql.update("""
            update critical_result set opened_at = least(opened_at, (select min(raised_at) from exception_case where message_id = ? and strpos(reason, ?) > 0))
            where told_at is null and opened_at = now()""", settled.messageId(), MARK);
        }
    }

    /** Whoever was told of it, or was about to be, must hear that it no longer stands. */
    void reportWithdrawn(RequestedProcedure procedure, String reason) {
        boolean stands = !sql.numbers(
                        "select 1 from (select note from critical_result where procedure_id = ? order by id desc limit 1) newest where not starts_with(note, ?)",
                        procedure.id(),
                        WITHDRAWN)
                .isEmpty();
        if (stands) {
            open(procedure, WITHDRAWN + reason);
        }
    }

    public static Refusal marking(Refusal doubt) {
        return new Refusal(doubt.reason(), doubt.subject(), doubt.code(), MARK + ". %s", doubt.getMessage())
                .concerning(doubt.procedureIds());
    }

    /** Oldest first. */
    @Needs(Permission.VIEW)
    public List<CriticalResult> open(Page page) {
        return where(Fragment.of("told_at is null order by id").paged(page));
    }

    @Needs(Permission.VIEW)
    public List<CriticalResult> of(long procedureId) {
        return where(Fragment.of("procedure_id = ? order by id desc limit 20", procedureId));
    }

    @Needs(Permission.VIEW)
    public CriticalResult get(long id) {
        return where(Fragment.of("id = ?", id)).stream()
                .findFirst()
                .orElseThrow(() -> Refusal.unknown("unknown-critical-result", "critical result %s", id));
    }

    public boolean isOpen(long procedureId) {
        return !sql.numbers("select id from critical_result where procedure_id = ? and told_at is null", procedureId)
                .isEmpty();
    }

    /** For a flag on words that did not become the report. They are listed once, however often they come. */
    void openBeside(RequestedProcedure procedure, String words) {
        String note = Texts.cut("From a preliminary report that came after the approved one: " + words);
        if (sql.numbers("select id from critical_result where procedure_id = ? and note = ?", procedure.id(), note)
                .isEmpty()) {
            open(procedure, note);
        }
    }

    /** Known by its own key, or by that of its exception while its report has found no exam. */
    public record Untold(String key, Instant since) {}

    /** The oldest few, so that their alerts do not fill the page. */
    public List<Untold> untoldSince(Instant before) {
        return sql.list(
                Fragment.of("select * from " + UNTOLD + " where since < ? order by since, key limit 5", MARK, before),
                row -> new Untold(row.text("key"), row.instant("since")));
    }

    /** With the flagged reports that have found no exam. */
    public long countOpen() {
        return sql.number("select count(*) from " + UNTOLD, MARK);
    }

    /** A null time is now. Saying the same again changes nothing. */
    @Atomic
    @Needs(Permission.NOTIFY)
    public void acknowledge(long id, String typedRecipient, @Nullable Instant at) {
        String recipient = typedRecipient.strip();
        if (recipient.isEmpty()) {
            throw new Refusal(Refusal.Reason.MISSING, "recipient", "recipient-missing", "Say who was told");
        }
        RequestedProcedure procedure =
                orders.procedure(get(id).exam().procedure().id());
        CriticalResult result = get(id);
        if (result.toldAt() != null && !result.recipient().equals(recipient)) {
            throw Refusal.conflict(
                    "already-told", "%s has recorded that %s was told", result.toldBy(), result.recipient());
        }
        // A radiologist often rings first and signs afterwards.
        if (at != null
                && (at.isAfter(clock.instant().plusSeconds(60))
                        || at.isBefore(result.openedAt().minus(Duration.ofDays(1))))) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "toldAt",
                    "invalid-time-told",
                    "The time must be neither in the future nor more than a day before the report");
        }
        if (result.toldAt() == null) {
            sql.update(
                    "update critical_result set recipient = ?, told_at = ?, told_by = ? where id = ?",
                    recipient,
                    requireNonNullElse(at, clock.instant()),
                    user.name(),
                    id);
            orders.note(Event.RESULT_TOLD, procedure, recipient);
        }
    }

    /** For an acknowledgement in the wrong row. */
    @Atomic
    @Needs(Permission.NOTIFY)
    public void reopen(long id, String typedReason) {
        String reason = Refusal.reasonForCorrection(typedReason);
        RequestedProcedure procedure =
                orders.procedure(get(id).exam().procedure().id());
        String recipient = get(id).recipient();
        if (sql.update(
                        "update critical_result c set recipient = '', told_at = null, told_by = '' where id = ? and not exists (select from critical_result where procedure_id = c.procedure_id and told_at is null)",
                        id)
                == 0) {
            throw Refusal.conflict("critical-result-open", "The exam has an open critical result");
        }
        orders.note(Event.CRITICAL_RESULT, procedure, "Open again: " + reason, ValueChange.of("told", recipient, ""));
    }

    private List<CriticalResult> where(Fragment condition) {
        record Stored(
                long id,
                long procedureId,
                String note,
                Instant openedAt,
                String openedBy,
                String recipient,
                @Nullable Instant toldAt,
                String toldBy) {}
        List<Stored> found = sql.list(
                Fragment.of("select * from critical_result where").then(condition),
                row -> new Stored(
                        row.number("id"),
                        row.number("procedure_id"),
                        row.text("note"),
                        row.instant("opened_at"),
                        row.text("opened_by"),
                        row.text("recipient"),
                        row.instantOrNull("told_at"),
                        row.text("told_by")));
        Map<Long, StepView> exams =
                steps.firstOf(found.stream().map(Stored::procedureId).toList());
        return found.stream()
                .map(each -> new CriticalResult(
                        each.id(),
                        requireNonNull(exams.get(each.procedureId())),
                        each.note(),
                        each.openedAt(),
                        each.openedBy(),
                        each.recipient(),
                        each.toldAt(),
                        each.toldBy()))
                .toList();
    }
}
