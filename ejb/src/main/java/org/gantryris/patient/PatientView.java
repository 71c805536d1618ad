package org.gantryris.patient;

import java.io.Serializable;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.DetailsJson;
import org.gantryris.common.Identifier;
import org.gantryris.common.Mentions;
import org.gantryris.common.PersonNames;
import org.gantryris.store.Row;
import org.jspecify.annotations.Nullable;

/** A patient as lists and banners show one. A statement about pregnancy that is out of date is left out. */
public record PatientView(
        long id,
        long version,
        Identifier identifier,
        String name,
        @Nullable LocalDate birthDate,
        @Nullable String sex,
        Details details)
        implements Serializable, AboutPatients {

    /** For a query that calls the patient table p. */
    public static final String COLUMNS = """
            p.id as patient_key, p.version as patient_version, p.patient_id, p.issuer, p.name, p.birth_date, p.sex,
            p.details as patient_details, p.pregnancy_noted_at""";

    public static PatientView read(Row row) throws SQLException {
        Details details = DetailsJson.read(row.text("patient_details"));
        Instant noted = row.instantOrNull("pregnancy_noted_at");
        if (noted != null && noted.plus(Patient.PREGNANCY_VALID).isBefore(Instant.now())) {
            details = details.with(Details.builder().text(Detail.PREGNANCY, "").build(), Detail.Owner.PATIENT);
        }
        return new PatientView(
                row.number("patient_key"),
                row.number("patient_version"),
                new Identifier(row.text("patient_id"), row.text("issuer")),
                row.text("name"),
                row.date("birth_date"),
                row.textOrNull("sex"),
                details);
    }

    public String displayName() {
        return name.isEmpty() ? "Unnamed" : PersonNames.display(name);
    }

    @Override
    public void mention(Mentions mentions) {
        mentions.patient(id);
    }
}
