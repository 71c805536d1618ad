package org.gantryris.performed;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepState;
import org.gantryris.order.Transition;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Moves a scheduled step along with the performed steps that are linked to it. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class StepProgress {
    private final EntityManager entities;
    private final Sql sql;
    private final Orders orders;
    private final Clock clock;

    @Inject
    public StepProgress(EntityManager entities, Sql sql, Orders orders, Clock clock) {
        this.entities = entities;
        this.sql = sql;
        this.orders = orders;
        this.clock = clock;
    }

    private record Run(Performance.Status status, String station, Instant start, Instant end) {}

    /** A completed step stays so, whatever is appended, unless it was only inferred. Any other follows the furthest of its performed steps. */
    void follow(ScheduledStep step, PerformedStep cause, Site site) {
        if (cause.isOnlyDocuments()) {
            takeBackStart(step, cause, site);
            return;
        }
        StepState reached = furthest(runs(step));
        boolean outranked = step.isInferred()
                && reached != step.state()
                && !step.procedure().isReported();
        if (step.state() == StepState.COMPLETED && outranked) {
            step.reopen(clock.instant(), site.zone());
        }
        if (step.state() == StepState.COMPLETED || step.state() == reached) {
            step.confirmPerformed();
            orders.recordIfChanged(Event.LINKED, step.procedure(), "");
        } else {
            perform(
                    step,
                    reached,
                    new Run(cause.status(), cause.station(), cause.start(), cause.end(clock.instant())),
                    site);
            orders.record(Event.valueOf(reached.name()), step.procedure(), cause.reason());
        }
    }

    /** It turns out that what began the step was no exam. */
    private void takeBackStart(ScheduledStep step, PerformedStep cause, Site site) {
        if (cause.isOver() && step.state() == StepState.STARTED && cause.start().equals(step.startedAt())) {
            withdraw(step, "The device made only documents", site);
        }
    }

    /** As {@link #fallBack}, with its entry in the history. */
    void withdraw(ScheduledStep step, String note, Site site) {
        if (fallBack(step, site)) {
            orders.record(eventAfterFallBack(step), step.procedure(), note);
        }
    }

    /** The late end of an attempt that staff have given up leaves alone what they have done since, such as a new booking. */
    void followEnd(ScheduledStep step, PerformedStep cause, Site site) {
        if (step.status().hasBegun() || cause.status() == Performance.Status.COMPLETED) {
            follow(step, cause, site);
        }
    }

    /** For a step that has lost a performed step: it goes back to what its other ones say. Returns whether its state has changed. */
    boolean fallBack(ScheduledStep step, Site site) {
        StepState before = step.state();
        if (!step.status().hasBegun()) {
            return false;
        }
        // An attempt that was discontinued before the step was booked again says nothing about this one.
        List<Run> others = runs(step).stream()
                .filter(run -> !step.isRepeated() || run.status() != Performance.Status.DISCONTINUED)
                .toList();
        if (others.isEmpty() || furthest(others) != before) {
            step.reopen(clock.instant(), site.zone());
            if (!others.isEmpty()) {
                perform(step, furthest(others), others.get(0), site);
            }
        }
        return step.state() != before;
    }

    static Event eventAfterFallBack(ScheduledStep step) {
        return step.state() == StepState.DISCONTINUED ? Event.DISCONTINUED : Event.REOPENED;
    }

    private void perform(ScheduledStep step, StepState reached, Run run, Site site) {
        String station = site.station(run.station()).map(Station::aeTitle).orElse(null);
        step.perform(Transition.RECORD, StepState.STARTED, run.start(), station, clock.instant());
        step.perform(Transition.RECORD, reached, run.end(), station, clock.instant());
    }

    private static StepState furthest(List<Run> runs) {
        Set<Performance.Status> reported = runs.stream().map(Run::status).collect(Collectors.toSet());
        if (reported.contains(Performance.Status.COMPLETED)) {
            return StepState.COMPLETED;
        }
        return reported.contains(Performance.Status.IN_PROGRESS) ? StepState.STARTED : StepState.DISCONTINUED;
    }

    private List<Run> runs(ScheduledStep step) {
        entities.flush();
        return sql.list(
                Fragment.of("""
                select status, station, case when clock_wrong then received_at else start_at end as start_at,
                    case when clock_wrong then received_at else coalesce(end_at, start_at) end as end_at
                from performed_step p join performed_link l on l.performed_id = p.id where l.step_id = ? and not only_documents order by p.id""", step.id()),
                row -> new Run(
                        Performance.Status.valueOf(row.text("status")),
                        row.text("station"),
                        row.instant("start_at"),
                        row.instant("end_at")));
    }
}
