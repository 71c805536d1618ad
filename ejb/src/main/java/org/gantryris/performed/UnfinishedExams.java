package org.gantryris.performed;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.order.Orders;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepState;
import org.gantryris.store.Atomic;
import org.gantryris.store.Sql;

/** An exam that was begun and never ended becomes an exception. */
@ApplicationScoped
public class UnfinishedExams {
    private static final Duration AFTER = Duration.ofHours(4);

    /** What an upgrade finds from before that is history. */
    private static final Duration AT_MOST = Duration.ofDays(30);

    private static final int AT_ONCE = 100;

    /** Neither a device nor an archive is known to be at work on it. */
    private static final String UNFINISHED = """
select id from scheduled_step s
where status = 'STARTED' and not unfinished and not inferred and changed_at > ?
    and started_at + make_interval(mins => minutes) < ?
    and not exists (select from performed_link l join performed_step p on p.id = l.performed_id
        where l.step_id = s.id and p.status = 'IN_PROGRESS')""";

    private final Sql sql;
    private final Orders orders;
    private final ExceptionCases cases;
    private final Clock clock;

    @Inject
    public UnfinishedExams(Sql sql, Orders orders, ExceptionCases cases, Clock clock) {
        this.sql = sql;
        this.orders = orders;
        this.cases = cases;
        this.clock = clock;
    }

    @Atomic
    public void flag() {
        Instant late = clock.instant().minus(AFTER);
        Instant oldest = clock.instant().minus(AT_MOST);
        sql.numbers("""
select id from performed_step p
where status = 'IN_PROGRESS' and received_at > ? and (received_at < ? or start_at < ? and not clock_wrong)
    and not exists (select from exception_case where performed_id = p.id and kind = 'LEFT_OPEN')
order by id limit ? for update skip locked""", oldest, late, late, AT_ONCE)
                .forEach(id -> cases.raise(
                        ExceptionCase.Kind.LEFT_OPEN,
                        id,
                        "The device began this exam over four hours ago, and has not ended it"));
        for (long id : sql.numbers(UNFINISHED + " order by patient_id limit ?", oldest, late, AT_ONCE)) {
            ScheduledStep step = orders.step(id);
            if (step.state() == StepState.STARTED) {
                orders.flagUnfinished(step);
            }
        }
    }
}
