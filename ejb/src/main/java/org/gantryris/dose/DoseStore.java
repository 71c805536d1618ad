package org.gantryris.dose;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.gantryris.common.Refusal;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Keeps the dose reports. It decides nothing. */
@ApplicationScoped
public class DoseStore {
    private static final String SELECT = """
        select id, sop_instance_uid, sender, received_at, study_uid, performed_uid, accession_number, patient_id, reading, unread,
            procedure_id, by_hand from dose_report where""";

    private final Sql sql;
    private final Clock clock;

    @Inject
    public DoseStore(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    /** Changes to the dose of one study take turns. */
    void lock(String studyUid) {
        sql.numbers("select 1 from pg_advisory_xact_lock(hashtext('dose'), hashtext(?))", studyUid);
    }

    /** Empty for one that is there already. */
    Optional<Long> add(DoseObject object, DoseReading reading, String unread, String sender) {
        return sql
                .numbers(
                        """
        insert into dose_report (sop_instance_uid, sop_class_uid, transfer_syntax, content, sender, received_at, study_uid,
            performed_uid, accession_number, patient_id, reading, unread)
        values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?::jsonb, ?) on conflict do nothing returning id""",
                        object.sopInstanceUid(),
                        object.sopClassUid(),
                        object.transferSyntaxUid(),
                        object.content().array(),
                        sender,
                        clock.instant(),
                        reading.studyUid(),
                        reading.performedUid(),
                        reading.accessionNumber(),
                        reading.patient().id().value(),
                        ReadingJson.write(reading),
                        unread)
                .stream()
                .findFirst();
    }

    void replace(long id, DoseReading reading) {
        sql.update(
                "update dose_report set study_uid = ?, performed_uid = ?, accession_number = ?, patient_id = ?, reading = ?::jsonb, unread = ? where id = ?",
                reading.studyUid(),
                reading.performedUid(),
                reading.accessionNumber(),
                reading.patient().id().value(),
                ReadingJson.write(reading),
                reading.unread(),
                id);
    }

    void assign(long id, @Nullable Long procedureId, boolean byHand) {
        sql.update(
                "update dose_report set procedure_id = ?::bigint, by_hand = ? where id = ?", procedureId, byHand, id);
    }

    DoseReport get(long id) {
        return where(Fragment.of("id = ?", id)).stream().findFirst().orElseThrow(() -> unknown(id));
    }

    DoseReport locked(long id) {
        lock(get(id).reading().studyUid());
        return get(id);
    }

    DoseObject object(long id) {
        return sql.first(
                        Fragment.of("select * from dose_report where id = ?", id),
                        row -> new DoseObject(
                                row.text("sop_class_uid"),
                                row.text("sop_instance_uid"),
                                row.text("transfer_syntax"),
                                ByteBuffer.wrap(row.bytes("content"))))
                .orElseThrow(() -> unknown(id));
    }

    /** Those that are added up with this one. */
    List<DoseReport> fellows(DoseReport report) {
        DoseReading reading = report.reading();
        return where(Fragment.of(
                "unread = '' and study_uid = ? and procedure_id is not distinct from ?::bigint and (procedure_id is not null or patient_id = ?) order by id",
                reading.studyUid(),
                report.procedureId(),
                reading.patient().id().value()));
    }

    List<DoseReport> where(Fragment condition) {
        return sql.list(
                Fragment.of(SELECT).then(condition),
                row -> new DoseReport(
                        row.number("id"),
                        row.text("sop_instance_uid"),
                        row.text("sender"),
                        row.instant("received_at"),
                        ReadingJson.read(row),
                        row.numberOrNull("procedure_id"),
                        row.flag("by_hand")));
    }

    private static Refusal unknown(long id) {
        return Refusal.unknown("unknown-dose-report", "dose report %s", id);
    }

    void setAside(long id, String reason) {
        sql.update("update dose_report set unread = ? where id = ?", reason, id);
    }
}
