package org.gantryris.schedule;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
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
import org.gantryris.history.Event;
import org.gantryris.history.Happened;
import org.gantryris.order.Orders;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** The call list: patients whose bookings the department has moved, until somebody has reached them. */
@ApplicationScoped
public class PatientCalls {
    /** Nobody is rung about an exam that is over, or that is back at the time that they know, or about a patient who has died. */
    private static final String WANTED =
            "from patient_call c join scheduled_step s on s.id = c.step_id where s.status in ('SCHEDULED', 'ORDERED', 'ON_HOLD') and s.start_at is distinct from former_start"
                    + " and not exists (select from patient where id = s.patient_id and details -> 'DECEASED' is not null)";

    private final Sql sql;
    private final Bookings bookings;
    private final Orders orders;
    private final StepViews views;
    private final CurrentUser user;

    @Inject
    public PatientCalls(Sql sql, Bookings bookings, Orders orders, StepViews views, CurrentUser user) {
        this.sql = sql;
        this.bookings = bookings;
        this.orders = orders;
        this.views = views;
        this.user = user;
    }

    /** The step is as it is now; the former start is the one that the patient knows. */
    public record Call(
            long id,
            StepView step,
            Instant formerStart,
            boolean reached,
            int tries,
            @Nullable Instant calledAt,
            String calledBy,
            String note)
            implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            step.mention(mentions);
        }
    }

    /** A change of station alone needs no call. */
    @Atomic
    @Needs(Permission.BOOK)
    public void moveAndList(StepView step, Slot to) {
        bookings.book(step.id(), step.version(), to.station(), to.start(), null);
        if (!to.start().equals(step.start())) {
            add(step);
        }
    }

    /** The step is as it was before the department moved it. */
    @Atomic
    @Needs(Permission.BOOK)
    public void add(StepView step) {
        sql.update(
                "insert into patient_call (step_id, former_start) values (?, ?) on conflict do nothing",
                step.id(),
                step.start());
    }

    /** Whoever was reached today knows a time that no longer holds. */
    void movedAgain(@Observes Happened happened) {
        if (happened.event() == Event.BOOKED) {
            sql.queue(Fragment.of("""
            update patient_call c set reached = false, former_start = told_start, tries = 0, called_at = null, called_by = '', note = ''
            from scheduled_step s
            where s.id = c.step_id and s.procedure_id = ? and reached and told_start <> s.start_at and called_at > now() - interval '1 day'
                and c.id = (select max(id) from patient_call where step_id = s.id)
                and not exists (select from patient_call where step_id = s.id and not reached)""", happened.procedureId()));
        }
    }

    /** Those still to reach, the most pressing first; then those reached in the last day. */
    @Needs(Permission.VIEW)
    public List<Call> list(Page page) {
        record Stored(
                long id,
                long stepId,
                Instant formerStart,
                boolean reached,
                int tries,
                @Nullable Instant calledAt,
                String calledBy,
                String note) {}
        List<Stored> calls = sql.list(
                Fragment.of(
                                "select c.* " + WANTED
                                        + " and (not reached or called_at > now() - interval '1 day') order by reached, least(former_start, start_at), c.id")
                        .paged(page),
                row -> new Stored(
                        row.number("id"),
                        row.number("step_id"),
                        row.instant("former_start"),
                        row.flag("reached"),
                        (int) row.number("tries"),
                        row.instantOrNull("called_at"),
                        row.text("called_by"),
                        row.text("note")));
        Map<Long, StepView> steps =
                views.byId(calls.stream().map(Stored::stepId).toList());
        return calls.stream()
                .map(call -> new Call(
                        call.id(),
                        requireNonNull(steps.get(call.stepId())),
                        call.formerStart(),
                        call.reached(),
                        call.tries(),
                        call.calledAt(),
                        call.calledBy(),
                        call.note()))
                .toList();
    }

    @Needs(Permission.VIEW)
    public long countOpen() {
        return sql.number("select count(*) " + WANTED + " and not reached");
    }

    /** Saying "not reached" of one who was marked as reached takes that back. */
    @Atomic
    @Needs(Permission.BOOK)
    public void record(long id, boolean reached, String note) {
        long stepId = sql.numbers("select step_id from patient_call where id = ?", id).stream()
                .findFirst()
                .orElseThrow(() -> Refusal.unknown("unknown-call", "call %s", id));
        ScheduledStep step = orders.step(stepId);
        int changed = sql.update("""
      update patient_call c set reached = ?, tries = tries + 1, called_at = now(), called_by = ?, note = ?,
                    told_start = (select start_at from scheduled_step where id = c.step_id)
      where id = ? and not (reached and (? or exists (select from patient_call where step_id = c.step_id and not reached)))""", reached, user.name(), note.strip(), id, reached);
        if (changed > 0) {
            orders.note(
                    Event.PATIENT_CALLED, step.procedure(), ((reached ? "Reached. " : "Not reached. ") + note).strip());
        }
    }
}
