package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.List;
import org.gantryris.history.Event;
import org.gantryris.patient.Patients;
import org.gantryris.site.Site;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Steps that were never performed leave the worklist after a time, and become exceptions. */
@ApplicationScoped
public class StepExpiry {
    /** So that a sweep holds few patients' locks, and not for long. */
    private static final int AT_ONCE = 100;

    private final Sql sql;
    private final Patients patients;
    private final Orders orders;
    private final Clock clock;

    @Inject
    public StepExpiry(Sql sql, Patients patients, Orders orders, Clock clock) {
        this.sql = sql;
        this.patients = patients;
        this.orders = orders;
        this.clock = clock;
    }

    /** Of the step s. The worklist applies this itself, so a step leaves on time whenever the sweep runs. */
    public static Fragment isOverdue(Site site) {
        int days = (int) site.settings().stepExpiry().toDays();
        return Fragment.of(
                "(s.status in ('SCHEDULED', 'ARRIVED') and s.start_at < now() - make_interval(days => ?) and s.changed_at < now() - make_interval(days => ?))",
                days,
                days);
    }

    /** Returns whether there may be more. */
    @Atomic
    public boolean sweep(Site site) {
        List<Long> owners = sql.list(
                isOverdue(site).within("select patient_id from scheduled_step s where ", " limit " + AT_ONCE),
                row -> row.number("patient_id"));
        if (owners.isEmpty()) {
            return false;
        }
        patients.lockAll(owners);
        Fragment stillOverdue = isOverdue(site)
                .within("select id from scheduled_step s where ", "")
                .then("and patient_id = any(?)", (Object) owners.toArray(Long[]::new));
        for (long id : sql.list(stillOverdue, row -> row.number("id"))) {
            ScheduledStep step = orders.step(id);
            step.expire(clock.instant());
            orders.record(Event.EXPIRED, step.procedure(), "");
        }
        return owners.size() == AT_ONCE;
    }
}
