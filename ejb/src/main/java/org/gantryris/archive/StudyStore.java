package org.gantryris.archive;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
import org.gantryris.history.Happened;
import org.gantryris.performed.Performance;
import org.gantryris.site.Modalities;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Keeps what archives have answered. It decides nothing. */
@ApplicationScoped
public class StudyStore {
    /** Of the series x, or of its study where the archive does not count series' objects. */
    private static final String SIZE =
            "coalesce(x.instances, (select instance_count from archived_study where id = x.study_id), 0)";

    private final Sql sql;
    private final Clock clock;

    @Inject
    public StudyStore(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    Optional<ArchivedStudy> find(String archive, String studyUid) {
        return sql.first(
                Fragment.of(ArchivedStudy.SELECT + "study_uid = ? and archive = ?", studyUid, archive),
                ArchivedStudy::read);
    }

    ArchivedStudy get(long id) {
        return sql.first(Fragment.of(ArchivedStudy.SELECT + "id = ?", id), ArchivedStudy::read)
                .orElseThrow(() -> Refusal.unknown("unknown-study", "archived study %s", id));
    }

    /** A study is locked before its patient. */
    ArchivedStudy lock(long id) {
        sql.numbers("select id from archived_study where id = ? for update", id);
        return get(id);
    }

    List<ArchivedStudy> of(long procedureId) {
        return sql.list(
                Fragment.of(ArchivedStudy.SELECT + "procedure_id = ? order by id", procedureId), ArchivedStudy::read);
    }

    /** Locks the study. The series are null if they were not asked for; a list that is cut removes none. */
    ArchivedStudy keep(
            String archive, ArchiveClient.Study study, ArchiveClient.@Nullable Answer<ArchiveClient.Series> series) {
        Performance.NamedPatient patient = study.patient();
        long id = sql.number(
                """
insert into archived_study as a (archive, study_uid, accession_number, patient_id, issuer, patient_name, birth_date, sex,
    series_count, instance_count, all_series_known, first_seen_at, grown_at)
values (?, ?, ?, ?, ?, ?, ?::date, ?, ?::integer, ?::integer, false, ?, ?)
on conflict (study_uid, archive) do update set accession_number = excluded.accession_number, patient_id = excluded.patient_id,
    issuer = excluded.issuer, patient_name = excluded.patient_name, birth_date = excluded.birth_date, sex = excluded.sex,
    series_count = excluded.series_count, instance_count = excluded.instance_count
returning id""",
                archive,
                study.uid(),
                study.accessionNumber(),
                patient.id().value(),
                patient.id().issuer(),
                patient.name(),
                patient.birthDate(),
                requireNonNullElse(patient.sex(), ""),
                study.seriesCount(),
                study.instanceCount(),
                clock.instant(),
                clock.instant());
        if (series != null) {
            series.matches().forEach(each -> keep(id, each, study.onlyDocuments()));
            sql.update("update archived_study set all_series_known = ? where id = ?", series.whole(), id);
            if (series.whole()) {
                sql.update(
                        "delete from archived_series where study_id = ? and series_uid <> all(?)",
                        id,
                        series.matches().stream().map(ArchiveClient.Series::uid).toArray(String[]::new));
            }
        }
        return get(id);
    }

    private void keep(long studyId, ArchiveClient.Series series, boolean onlyDocuments) {
        sql.update(
                """
insert into archived_series as x (study_id, series_uid, modality, description, instances, document) values (?, ?, ?, ?, ?::integer, ?)
on conflict (study_id, series_uid) do update set modality = excluded.modality, instances = excluded.instances,
    document = excluded.document or (x.document and x.instances is not distinct from excluded.instances)""",
                studyId,
                series.uid(),
                series.modality(),
                series.description(),
                series.instances(),
                onlyDocuments || series.onlyDocuments() || Modalities.isOfDocuments(series.modality()));
    }

    /** The series of structured reports that have grown since their dose reports were fetched. */
    List<String> seriesToFetch(long id) {
        return sql.list(
                Fragment.of(
                        "select series_uid from archived_series x where study_id = ? and modality = 'SR' and dose_fetched is distinct from "
                                + SIZE,
                        id),
                row -> row.text("series_uid"));
    }

    void markFetched(long id, String seriesUid) {
        sql.update(
                "update archived_series x set dose_fetched = " + SIZE + " where study_id = ? and series_uid = ?",
                id,
                seriesUid);
    }

    void markGrown(long id) {
        sql.update("update archived_study set grown_at = ?, settled = false where id = ?", clock.instant(), id);
    }

    void markSettled(long id) {
        sql.update("update archived_study set settled = true where id = ?", id);
    }

    /** Its series are then of no step. */
    void assign(long id, @Nullable Long procedureId, boolean byHand) {
        sql.update(
                "update archived_study set procedure_id = ?::bigint, by_hand = ? where id = ?",
                procedureId,
                byHand,
                id);
        sql.update("update archived_series set step_id = null, taken_back = false where study_id = ?", id);
    }

    void attribute(long id, String seriesUid, long stepId, boolean takenBack) {
        sql.update(
                "update archived_series set step_id = ?, taken_back = ? where study_id = ? and series_uid = ?",
                stepId,
                takenBack,
                id,
                seriesUid);
    }

    void forget(long id) {
        sql.update("delete from archived_study where id = ?", id);
    }

    /** The images that showed a step do not show it again once that is taken back. */
    void stepsTakenBack(@Observes Happened happened) {
        if (happened.procedureId() != null
                && Set.of(Event.REOPENED, Event.DISCONTINUED).contains(happened.event())) {
            sql.update("""
update archived_series x set taken_back = true from archived_study a, scheduled_step s
where a.procedure_id = ? and x.study_id = a.id and s.id = x.step_id and s.status not in ('STARTED', 'COMPLETED')""", happened.procedureId());
        }
    }
}
