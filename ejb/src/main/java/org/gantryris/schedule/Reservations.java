package org.gantryris.schedule;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.util.Optional;
import org.gantryris.order.ScheduledStep;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** The slots that are held. The database's exclusion constraints have the last word when two changes race. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class Reservations {
    private final EntityManager entities;
    private final Sql sql;

    @Inject
    public Reservations(EntityManager entities, Sql sql) {
        this.entities = entities;
        this.sql = sql;
    }

    public enum Clash {
        STATION,
        PATIENT
    }

    /**
     * Waits until other bookings have ended. Left to the exclusion constraint, several that want one slot wait for each
     * other, and each one's retry keeps that deadlock going.
     */
    void awaitTurn() {
        sql.numbers("select 1 from pg_advisory_xact_lock(hashtext('slots'), 0)");
    }

    /** What another step already holds of the slot that this one is about to take. */
    public Optional<Clash> clash(ScheduledStep step, String station, Instant start) {
        awaitTurn();
        entities.flush();
        return sql.first(
                Fragment.of(
                        """
                select stations[1] = ? as on_station from scheduled_step
                where reserved and start_at < ? and end_at > ? and start_at > ? and id <> ? and (stations[1] = ? or patient_id = ?)
                order by 1 desc limit 1""",
                        station,
                        start.plus(step.duration()),
                        start,
                        start.minus(ScheduledStep.LONGEST),
                        step.id(),
                        station,
                        step.patientId()),
                row -> row.flag("on_station") ? Clash.STATION : Clash.PATIENT);
    }

    /** Gives a step the slot back that it gave up, if nothing has taken it since. Returns false if something has. */
    public boolean regain(ScheduledStep step) {
        if (!step.mayRegainSlot()) {
            return true;
        }
        boolean free = clash(step, step.stations().get(0), requireNonNull(step.start()))
                .isEmpty();
        if (free) {
            step.regainSlot();
        } else {
            step.loseSlot();
        }
        return free;
    }
}
