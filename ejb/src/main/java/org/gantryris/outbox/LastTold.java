package org.gantryris.outbox;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Remembers what each destination knows of a procedure. The caller holds the patient's lock. */
@ApplicationScoped
public class LastTold {
    private final Sql sql;

    @Inject
    public LastTold(Sql sql) {
        this.sql = sql;
    }

    /** Stores the state, and returns the one before it; empty if the destination has heard nothing. */
    public String replace(Recipient to, long procedureId, String topic, String state) {
        return sql.list(Fragment.of("""
    insert into last_told as t values (?, ?, ?, ?, ?)
    on conflict (procedure_id, protocol, destination, topic) do update set state = excluded.state
    returning (select state from last_told earlier where earlier.procedure_id = t.procedure_id
        and earlier.protocol = t.protocol and earlier.destination = t.destination and earlier.topic = t.topic)""", procedureId, to.protocol(), to.name(), topic, state), row -> row.text("state"))
                .get(0);
    }

    /** Whether the destination knows any exam that has ever been this record's. */
    public boolean knowsExamOf(Recipient to, long patientId) {
        return !sql.numbers(
                        "select procedure_id from history join last_told using (procedure_id) where patient_id = ? and protocol = ? and destination = ? limit 1",
                        patientId,
                        to.protocol(),
                        to.name())
                .isEmpty();
    }
}
