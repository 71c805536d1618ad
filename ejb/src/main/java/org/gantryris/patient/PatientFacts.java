package org.gantryris.patient;

import java.time.LocalDate;
import java.util.Set;
import org.gantryris.common.Change;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Refusal;

/**
 * What a command says about a patient.
 *
 * @param sex M, F or O
 *
 */
public record PatientFacts(
        Identifier id,
        Change<String> name,
        Change<LocalDate> birthDate,
        Change<String> sex,
        Details details,
        Remarks remarks) {
    public PatientFacts(
            Identifier id, Change<String> name, Change<LocalDate> birthDate, Change<String> sex, Details details) {
        this(id, name, birthDate, sex, details, Remarks.NONE);
    }

    public PatientFacts {
        if (id.value().isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.MISSING,
                    IdentifierKind.PATIENT_ID.name(),
                    "patient-id-missing",
                    "The patient ID is missing");
        }
        IdentifierKind.PATIENT_ID.check(id.value());
        IdentifierKind.ISSUER.check(id.issuer());
        if (sex.value() != null && !Set.of("M", "F", "O").contains(sex.value())) {
            throw new Refusal(Refusal.Reason.INVALID, "sex", "invalid-sex", "The sex must be M, F or O");
        }
        LocalDate born = birthDate.value();
        if (born != null && (born.getYear() < 1 || born.getYear() > 9999)) {
            throw new Refusal(
                    Refusal.Reason.INVALID, "birthDate", "invalid-birth-date", "The birth date %s is impossible", born);
        }
    }

    public static PatientFacts onlyId(Identifier id) {
        return new PatientFacts(id, Change.keep(), Change.keep(), Change.keep(), Details.NONE);
    }

    PatientFacts withDetails(Details other) {
        return new PatientFacts(id, name, birthDate, sex, other, remarks);
    }

    PatientFacts withoutIdentity() {
        return new PatientFacts(id, Change.keep(), Change.keep(), Change.keep(), details, remarks);
    }
}
