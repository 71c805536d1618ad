package org.gantryris.web.api;

import java.time.LocalDate;
import java.util.Map;
import org.gantryris.patient.PatientView;
import org.jspecify.annotations.Nullable;

/** A patient in the API. */
public record PatientJson(
        long id,
        long version,
        String patientId,
        String issuer,
        String name,
        @Nullable LocalDate birthDate,
        @Nullable String sex,
        Map<String, Object> details) {
    static PatientJson of(PatientView patient) {
        return new PatientJson(
                patient.id(),
                patient.version(),
                patient.identifier().value(),
                patient.identifier().issuer(),
                patient.name(),
                patient.birthDate(),
                patient.sex(),
                DetailMembers.write(patient.details()));
    }
}
