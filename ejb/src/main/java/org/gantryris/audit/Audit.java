package org.gantryris.audit;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.access.AccountEvent;
import org.gantryris.access.CurrentUser;
import org.gantryris.history.Happened;
import org.gantryris.history.Noted;
import org.gantryris.store.Announcements;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Writes audit records: in the caller's transaction if there is one, and durably in any case. */
@ApplicationScoped
public class Audit {
    private static final String COLUMNS = "audit (action, actor, address, patients, procedure_id, detail)";

    private final Sql sql;
    private final Announcements announcements;
    private final CurrentUser user;
    private final Forwarding forwarding;

    @Inject
    public Audit(Sql sql, Announcements announcements, CurrentUser user, Forwarding forwarding) {
        this.sql = sql;
        this.announcements = announcements;
        this.user = user;
        this.forwarding = forwarding;
    }

    /** For whoever this thread works for. */
    public void record(Action action, String detail) {
        record(new AuditRecord(action, user.name(), user.address(), detail));
    }

    /** One statement, so that record and message commit together, and a site without a repository pays for no second one. */
    public void record(AuditRecord record) {
        sql.queue(row(record)
                .within("with a as (insert into " + COLUMNS + " values ", " returning *)")
                .then(forwarding.queue()));
    }

    void changed(@Observes Happened change) {
        AuditRecord record = new AuditRecord(
                Action.of(change.event()),
                change.actor(),
                user.address(),
                List.of(change.patientId()),
                change.procedureId(),
                (change.event() + " " + change.note()).strip());
        if (forwarding.isSetUp()) {
            record(record);
        } else {
            announcements.insert(COLUMNS, row(record));
        }
    }

    void noted(@Observes Noted note) {
        changed(note.entry());
    }

    void accountEvent(@Observes AccountEvent event) {
        Action action = switch (event.kind()) {
            case LOGGED_IN -> Action.LOGGED_IN;
            case LOGIN_FAILED -> Action.LOGIN_FAILED;
            case CHANGED -> Action.USER_CHANGED;
        };
        record(new AuditRecord(action, event.actor(), event.address(), event.detail()));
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
