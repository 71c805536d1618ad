package org.gantryris.report;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
import org.gantryris.order.OrderEntry;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Exams that a report recommends. Each is listed until an order meets it or somebody closes it. */
@ApplicationScoped
public class FollowUps {
    /**
     * The steps s of an order that meets the follow-up f: the same patient, procedure and side, ordered since, still wanted, and not
     * done so early that it was for another reason. If that order is cancelled or missed, the follow-up is listed again.
     */
    private static final String MEETING = """
     from scheduled_step own join requested_procedure earlier on earlier.id = own.procedure_id
       join scheduled_step s on s.patient_id = own.patient_id and s.procedure_id <> own.procedure_id
       join requested_procedure r on r.id = s.procedure_id join imaging_order o on o.id = r.order_id
     where own.procedure_id = f.procedure_id and upper(r.code) = upper(f.code) and o.ordered_at >= f.recommended_at
       and coalesce(nullif(r.side, 'BOTH') = earlier.side, true) and s.status in ('ORDERED', 'SCHEDULED', 'ARRIVED', 'STARTED', 'COMPLETED')
       and (s.start_at is null and r.priority is distinct from 'STAT' or s.start_at >= f.recommended_at + (f.due - interval '1 day' - f.recommended_at) / 2)""";

    private final Sql sql;
    private final SiteStore sites;
    private final Orders orders;
    private final StepViews steps;
    private final CurrentUser user;
    private final Clock clock;

    @Inject
    public FollowUps(Sql sql, SiteStore sites, Orders orders, StepViews steps, CurrentUser user, Clock clock) {
        this.sql = sql;
        this.sites = sites;
        this.orders = orders;
        this.steps = steps;
        this.user = user;
        this.clock = clock;
    }

    /** The code is the catalogue's; empty for the same exam again. */
    public record Advice(String code, LocalDate due, String note) {}

    /** The closure is empty unless it is closed; an order may meet it before that. */
    public record FollowUp(long id, StepView exam, Advice advice, String recommendedBy, boolean ordered, String closure)
            implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            exam.mention(mentions);
        }
    }

    @Atomic
    @Needs(Permission.REPORT)
    public void recommend(long procedureId, Advice advice) {
        Site site = sites.current();
        LocalDate today = site.day(clock.instant());
        if (advice.due().isBefore(today) || advice.due().isAfter(today.plusYears(20))) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "due",
                    "invalid-due-date",
                    "A follow-up is due between today and 20 years from now");
        }
        RequestedProcedure procedure = orders.procedure(procedureId);
        String code = advice.code().isEmpty()
                ? procedure.code().value()
                : OrderEntry.catalogued(site, advice.code()).code();
        if (sql.update(
                        "insert into follow_up (procedure_id, code, due, note, recommended_by) values (?, ?, ?, ?, ?) on conflict do nothing",
                        procedureId,
                        code,
                        advice.due(),
                        advice.note().strip(),
                        user.name())
                > 0) {
            orders.note(Event.FOLLOW_UP, procedure, (code + " by " + advice.due() + ". " + advice.note()).strip());
        }
    }

    /** The soonest due first. */
    @Needs(Permission.VIEW)
    public List<FollowUp> open(Page page) {
        return where(Fragment.of("closed_at is null and not exists (select " + MEETING + ") order by due, id")
                .paged(page));
    }

    @Needs(Permission.VIEW)
    public List<FollowUp> of(long procedureId) {
        return where(Fragment.of("procedure_id = ? order by id limit 20", procedureId));
    }

    @Needs(Permission.VIEW)
    public FollowUp get(long id) {
        return where(Fragment.of("id = ?", id)).stream()
                .findFirst()
                .orElseThrow(() -> Refusal.unknown("unknown-follow-up", "follow-up %s", id));
    }

    @Atomic
    @Needs(Permission.NOTIFY)
    public void close(long id, String typedReason) {
        String reason = Refusal.reasonForCorrection(typedReason);
        RequestedProcedure procedure =
                orders.procedure(get(id).exam().procedure().id());
        if (sql.update(
                        "update follow_up set closed_at = now(), closure = ? where id = ? and closed_at is null",
                        reason,
                        id)
                > 0) {
            orders.note(Event.FOLLOW_UP, procedure, "Closed: " + reason);
        }
    }

    @Atomic
    @Needs(Permission.NOTIFY)
    public void reopen(long id) {
        RequestedProcedure procedure =
                orders.procedure(get(id).exam().procedure().id());
        if (sql.update("""
      update follow_up f set closed_at = null, closure = '' where id = ?
      and not exists (select from follow_up where (procedure_id, code, due) = (f.procedure_id, f.code, f.due) and closed_at is null)""", id) > 0) {
            orders.note(Event.FOLLOW_UP, procedure, "Open again");
        }
    }

    void reportWithdrawn(RequestedProcedure procedure) {
        sql.update(
                "update follow_up set closed_at = now(), closure = 'The report is withdrawn' where procedure_id = ? and closed_at is null",
                procedure.id());
    }

    /** Keeps the list's work small. An exam that has its report will not be cancelled any more. */
    public void closeThoseDone() {
        sql.update(
                "update follow_up f set closed_at = now(), closure = 'Done' where closed_at is null and due < current_date and exists (select "
                        + MEETING + " and r.status = 'REPORTED')");
    }

    private List<FollowUp> where(Fragment condition) {
        record Stored(long id, long procedureId, Advice advice, String by, boolean ordered, String closure) {}
        List<Stored> found = sql.list(
                Fragment.of("select *, exists (select " + MEETING + ") as ordered from follow_up f where")
                        .then(condition),
                row -> new Stored(
                        row.number("id"),
                        row.number("procedure_id"),
                        new Advice(row.text("code"), requireNonNull(row.date("due")), row.text("note")),
                        row.text("recommended_by"),
                        row.flag("ordered"),
                        row.text("closure")));
        Map<Long, StepView> exams =
                steps.firstOf(found.stream().map(Stored::procedureId).toList());
        return found.stream()
                .map(each -> new FollowUp(
                        each.id(),
                        requireNonNull(exams.get(each.procedureId())),
                        each.advice(),
                        each.by(),
                        each.ordered(),
                        each.closure()))
                .toList();
    }
}
