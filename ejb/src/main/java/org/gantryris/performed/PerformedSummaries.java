package org.gantryris.performed;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Disclosed;
import org.gantryris.common.Identifier;
import org.gantryris.common.Mentions;
import org.gantryris.common.Refusal;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Names performed steps for a list in one statement, where loading each with its series would take several. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class PerformedSummaries {
    private final Sql sql;
    private final StoredPerformances reader;

    @Inject
    public PerformedSummaries(Sql sql, StoredPerformances reader) {
        this.sql = sql;
        this.reader = reader;
    }

    /** The patient is the one that the modality named. */
    public record Summary(long id, String patientName, String patientId, String station, Instant start)
            implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            mentions.patientId(patientId);
        }
    }
    /** By their keys. */
    public Map<Long, Summary> of(List<Long> ids) {
        return sql
                .list(
                        Fragment.of(
                                "select id, patient_name, patient_id, station, start_at from performed_step where id = any(?)",
                                (Object) ids.toArray(Long[]::new)),
                        row -> new Summary(
                                row.number("id"),
                                row.text("patient_name"),
                                row.text("patient_id"),
                                row.text("station"),
                                row.instant("start_at")))
                .stream()
                .collect(Collectors.toMap(Summary::id, summary -> summary));
    }

    /** With birth date and sex, which only the data set has. */
    public Disclosed<Performance.NamedPatient> patientNamed(long id) {
        Performance.NamedPatient named = sql.first(
                        Fragment.of(
                                "select patient_id, patient_name, station, data_set from performed_step where id = ?",
                                id),
                        row -> row.bytes("data_set").length == 0
                                ? new Performance.NamedPatient(
                                        new Identifier(row.text("patient_id"), ""),
                                        row.text("patient_name"),
                                        null,
                                        null)
                                : reader.read(row.bytes("data_set"), row.text("station"))
                                        .patient())
                .orElseThrow(() -> Refusal.unknown("unknown-performed-step", "performed step %s", id));
        return new Disclosed<>(named, mentions -> mentions.patientId(named.id().value()));
    }
}
