package org.gantryris.history;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Page;
import org.gantryris.store.Announcements;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Every use case reports its change here, in the transaction that makes it. */
@ApplicationScoped
public class History {
    private final Sql sql;
    private final Announcements announcements;
    private final CurrentUser user;

    @Inject
    public History(Sql sql, Announcements announcements, CurrentUser user) {
        this.sql = sql;
        this.announcements = announcements;
        this.user = user;
    }

    public record Entry(
            Instant at, String actor, Event event, @Nullable Long procedureId, String note) {}

    public void record(Event event, long patientId, @Nullable Long procedureId, String note) {
        String actor = user.name();
        announcements.insert(
                "history (actor, event, patient_id, procedure_id, note)",
                Fragment.of("(?, ?, ?, ?::bigint, ?)", actor, event, patientId, procedureId, note));
        announcements.announce(new Happened(event, actor, patientId, procedureId, note));
    }

    /** Newest first, with the entries of the records that were merged into this one. */
    @Needs(Permission.VIEW)
    public List<Entry> ofPatient(long patientId, @Nullable Long procedureId, Page page) {
        Fragment query = Fragment.of("""
                with recursive same (id) as (
                    select ?::bigint union select retired_from from patient_identifier i join same on i.patient_id = same.id)
                select * from history where patient_id in (select id from same)""", patientId)
                .then(procedureId == null ? Fragment.of("") : Fragment.of("and procedure_id = ?", procedureId));
        return sql.list(
                query.then("order by id desc").paged(page),
                row -> new Entry(
                        row.instant("at"),
                        row.text("actor"),
                        Event.valueOf(row.text("event")),
                        row.numberOrNull("procedure_id"),
                        row.text("note")));
    }
}
