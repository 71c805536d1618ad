package org.gantryris.audit;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.history.Happened;
import org.gantryris.store.Announcements;
import org.gantryris.store.Fragment;

/** Writes audit records: in the caller's transaction if there is one, and durably in any case. */
@ApplicationScoped
public class Audit {
    /** One statement, so that record and message commit together, and a site without a repository pays for no second one. */
    private static final String INSERT = """
    with a as (insert into audit (action, actor, address, patients, procedure_id, detail)
        values (?, ?, ?, nullif(?::bigint[], '{}'), ?::bigint, ?) returning *)
    insert into outbox (protocol, destination, label, content)
    select ?, ?, a.action, %s from a
    where (select definition #>> '{audit,host}' from site) ~ '\\S'""".formatted(QueuedRecord.CONTENT);

    @Inject
    private Announcements announcements;

    @Inject
    private Attention attention;

    /** For whoever this thread works for. */
    public void record(Action action, String detail) {
        record(new AuditRecord(action, attention.actor(), attention.address(), detail));
    }

    public void record(AuditRecord record) {
        announcements.write(Fragment.of(
                INSERT,
                record.action(),
                record.actor(),
                record.address(),
                record.patients().stream().mapToLong(id -> id).toArray(),
                record.procedureId(),
                record.detail(),
                SyslogCourier.REPOSITORY.protocol(),
                SyslogCourier.REPOSITORY.name()));
    }

    void changed(@Observes Happened change) {
        record(new AuditRecord(
                Action.of(change.event()),
                change.actor(),
                attention.address(),
                List.of(change.patientId()),
                change.procedureId(),
                (change.event() + " " + change.note()).strip()));
    }
}
