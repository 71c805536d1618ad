package org.gantryris.web.api;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.gantryris.patient.Allergy;
import org.gantryris.patient.Observation;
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
        Map<String, Object> details,
        List<Observed> observations) {
    /** The kind is the name of the detail. Source and time are null for what the first release stored. */
    public record Observed(
            String kind,
            String value,
            Allergy.@Nullable Severity severity,
            String reaction,
            @Nullable String source,
            @Nullable Instant at) {
        static Observed of(Observation observation) {
            return new Observed(
                    DetailMembers.name(observation.kind()),
                    observation.value(),
                    observation.severity(),
                    observation.reaction(),
                    observation.at() == null ? null : observation.source(),
                    observation.at());
        }
    }

    static PatientJson of(PatientView patient) {
        return new PatientJson(
                patient.id(),
                patient.version(),
                patient.identifier().value(),
                patient.identifier().issuer(),
                patient.name(),
                patient.birthDate(),
                patient.sex(),
                DetailMembers.write(patient.details()),
                patient.observations().stream().map(Observed::of).toList());
    }
}
