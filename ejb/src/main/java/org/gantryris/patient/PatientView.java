package org.gantryris.patient;

import java.io.Serializable;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Details;
import org.gantryris.common.DetailsJson;
import org.gantryris.common.Identifier;
import org.gantryris.common.Mentions;
import org.gantryris.common.PersonNames;
import org.gantryris.store.Row;
import org.jspecify.annotations.Nullable;

/** A patient as lists and banners show one. A statement about pregnancy that no longer holds is left out.
 *
 * @param observed the stored form of the {@link #observations}, which most lists never read */
public record PatientView(
        long id,
        long version,
        Identifier identifier,
        String name,
        @Nullable LocalDate birthDate,
        @Nullable String sex,
        Details details,
        String observed)
        implements Serializable, AboutPatients {

    private static final String TEMPLATE = """
            p.id as patient_key, p.version as patient_version, p.patient_id, p.issuer, p.name, p.birth_date, p.sex, p.observations,
            case when %s then p.details else p.details - 'PREGNANCY' end as patient_details""";

    /** For a query that calls the patient table p. */
    public static final String COLUMNS = TEMPLATE.formatted(Pregnancy.HOLDS);

    /** For one that also has a step s and its visit v. */
    public static final String COLUMNS_OF_STEP = TEMPLATE.formatted(Pregnancy.HOLDS_FOR_STEP);

    public static PatientView read(Row row) throws SQLException {
        return new PatientView(
                row.number("patient_key"),
                row.number("patient_version"),
                new Identifier(row.text("patient_id"), row.text("issuer")),
                row.text("name"),
                row.date("birth_date"),
                row.textOrNull("sex"),
                DetailsJson.read(row.text("patient_details")),
                row.text("observations"));
    }

    public List<Observation> observations() {
        return ObservationsJson.read(details, observed);
    }

    public String displayName() {
        return name.isEmpty() ? "Unnamed" : PersonNames.display(name);
    }

    @Override
    public void mention(Mentions mentions) {
        mentions.patient(id);
    }
}
