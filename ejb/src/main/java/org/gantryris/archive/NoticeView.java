package org.gantryris.archive;

import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Identifier;
import org.gantryris.common.Mentions;
import org.gantryris.performed.Performance;
import org.gantryris.store.Row;
import org.jspecify.annotations.Nullable;

/** A kept notice as pages and the API show it. The patient is the one that the archive named. */
public record NoticeView(
        long id,
        Instant receivedAt,
        String sender,
        Notice.Kind kind,
        Notice.Outcome outcome,
        String studyUid,
        String accessionNumber,
        String patientId,
        String issuer,
        String patientName,
        @Nullable LocalDate birthDate,
        @Nullable String sex,
        List<String> locations,
        @Nullable Long statedCount,
        long listedCount)
        implements AboutPatients {
    static final String SELECT = """
    select id, received_at, sender, kind, outcome, study_uid, accession_number, patient_id, issuer, patient_name,
        birth_date, sex, locations, stated_count,
        (select count(distinct instance_uid) from noticed_instance where notice_id = n.id) as listed_count
    from image_notice n where\s""";

    static NoticeView read(Row row) throws SQLException {
        return new NoticeView(
                row.number("id"),
                row.instant("received_at"),
                row.text("sender"),
                Notice.Kind.valueOf(row.text("kind")),
                Notice.Outcome.valueOf(row.text("outcome")),
                row.text("study_uid"),
                row.text("accession_number"),
                row.text("patient_id"),
                row.text("issuer"),
                row.text("patient_name"),
                row.date("birth_date"),
                row.textOrNull("sex"),
                row.texts("locations"),
                row.numberOrNull("stated_count"),
                row.number("listed_count"));
    }

    Performance.NamedPatient named() {
        return new Performance.NamedPatient(new Identifier(patientId, issuer), patientName, birthDate, sex);
    }

    @Override
    public void mention(Mentions mentions) {
        mentions.patientId(patientId);
    }
}
