package org.gantryris.audit;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.history.Happened;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Announcements;
import org.gantryris.store.Fragment;

/** Writes audit records: in the caller's transaction if there is one, and durably in any case. */
@ApplicationScoped
public class Audit {
    private static final String COLUMNS = "audit (action, actor, address, patients, procedure_id, detail)";

    /** One statement, so that record and message commit together, and a site without a repository pays for no second one. */
    private static final String QUEUE = """
    insert into outbox (protocol, destination, label, content)
    select ?, ?, a.action, %s from a
    where (select definition #>> '{audit,host}' from site) ~ '\\S'""".formatted(QueuedRecord.CONTENT);

    @Inject
    private Announcements announcements;

    @Inject
    private Attention attention;

    @Inject
    private SiteStore sites;

    /** For whoever this thread works for. */
    public void record(Action action, String detail) {
        record(new AuditRecord(action, attention.actor(), attention.address(), detail));
    }

    public void record(AuditRecord record) {
        announcements.write(row(record)
                .within("with a as (insert into " + COLUMNS + " values ", " returning *)")
                .then(QUEUE, SyslogCourier.REPOSITORY.protocol(), SyslogCourier.REPOSITORY.name()));
    }

    void changed(@Observes Happened change) {
        AuditRecord record = new AuditRecord(
                Action.of(change.event()),
                change.actor(),
                attention.address(),
                List.of(change.patientId()),
                change.procedureId(),
                (change.event() + " " + change.note()).strip());
        // An observer's set-up is current, so here the plain insert can be chosen.
        if (sites.lastKnown().orElseThrow().settings().audit().repository() == null) {
            announcements.insert(COLUMNS, row(record));
        } else {
            record(record);
        }
    }

    private static Fragment row(AuditRecord record) {
        return Fragment.of(
                "(?, ?, ?, nullif(?::bigint[], '{}'), ?::bigint, ?)",
                record.action(),
                record.actor(),
                record.address(),
                record.patients().stream().mapToLong(id -> id).toArray(),
                record.procedureId(),
                record.detail());
    }
}
