package org.gantryris.history;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.gantryris.common.Page;
import org.gantryris.common.PlainJson;
import org.gantryris.common.ValueChange;
import org.gantryris.store.Announcements;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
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

    /** The keys are Gantry's own. The accession number is empty in an entry about the patient. */
    public record Entry(
            Instant at,
            String actor,
            Event event,
            long patient,
            @Nullable Long procedureId,
            String accessionNumber,
            String note,
            List<ValueChange> changes)
            implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            mentions.patient(patient);
        }
    }

    public void record(Event event, long patientId, @Nullable Long procedureId, String note) {
        record(event, patientId, procedureId, note, List.of());
    }

    public void record(
            Event event, long patientId, @Nullable Long procedureId, String note, List<ValueChange> changes) {
        announcements.announce(insert(event, patientId, procedureId, note, changes));
    }

    /** As {@link #record}, for what no other system hears of. */
    public void note(Event event, long patientId, @Nullable Long procedureId, String note, ValueChange... changes) {
        announcements.announce(new Noted(insert(event, patientId, procedureId, note, List.of(changes))));
    }

    private Happened insert(
            Event event, long patientId, @Nullable Long procedureId, String note, List<ValueChange> changes) {
        String actor = user.name();
        announcements.insert(
                "history (actor, event, patient_id, procedure_id, note, changes)",
                Fragment.of("(?, ?, ?, ?::bigint, ?, ?)", actor, event, patientId, procedureId, note, write(changes)));
        return new Happened(event, actor, patientId, procedureId, note);
    }

    /** Newest first, with the entries of the records that were merged into this one. An exam that has changed patients shows all of its own. */
    @Needs(Permission.VIEW)
    public List<Entry> ofPatient(long patientId, @Nullable Long procedureId, Page page) {
        Fragment query = Fragment.of("""
                with recursive same (id) as (
                    select ?::bigint union select retired_from from patient_identifier i join same on i.patient_id = same.id)
                select *, (select accession_number from requested_procedure where id = h.procedure_id)
                from history h where""", patientId)
                .then(
                        procedureId == null
                                ? Fragment.of("patient_id in (select id from same)")
                                : Fragment.of(
                                        "procedure_id = ? and exists (select from history where procedure_id = ? and patient_id in (select id from same))",
                                        procedureId,
                                        procedureId));
        return sql.list(query.then("order by id desc").paged(page), History::read);
    }

    /** Everybody who has changed the record or its exams, the one who registered it first. */
    public List<String> actors(long patientId) {
        return sql.list(
                Fragment.of(
                        "select actor from history where patient_id = ? group by actor order by min(id)", patientId),
                row -> row.text("actor"));
    }

    private static Entry read(Row row) throws SQLException {
        return new Entry(
                row.instant("at"),
                row.text("actor"),
                Event.valueOf(row.text("event")),
                row.number("patient_id"),
                row.numberOrNull("procedure_id"),
                row.text("accession_number"),
                row.text("note"),
                changes(row.text("changes")));
    }

    private static String write(List<ValueChange> changes) {
        Map<String, List<String>> json = new LinkedHashMap<>();
        changes.forEach(change -> json.put(change.what(), List.of(change.before(), change.after())));
        return changes.isEmpty() ? "" : PlainJson.write(json);
    }

    private static List<ValueChange> changes(String json) {
        List<ValueChange> changes = new ArrayList<>();
        if (!json.isEmpty()) {
            PlainJson.readObject(json)
                    .forEach((what, values) ->
                            changes.add(ValueChange.of(what, ((List<?>) values).get(0), ((List<?>) values).get(1))));
        }
        return changes;
    }
}
