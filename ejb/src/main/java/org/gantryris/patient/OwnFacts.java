package org.gantryris.patient;

import java.time.Instant;
import java.time.LocalDate;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.jspecify.annotations.Nullable;

/** What a merge's survivor had that did not come from the retired record. */
record OwnFacts(
        @Nullable LocalDate birthDate,
        @Nullable String sex,
        Details details,
        @Nullable Instant pregnancyNotedAt) {
    static final OwnFacts NONE = new OwnFacts(null, null, Details.NONE, null);

    /** With what the merge itself says of the survivor. Its list of allergies may be the two lists joined, so that is left out. */
    OwnFacts and(PatientFacts facts) {
        return new OwnFacts(
                facts.birthDate().applyTo(birthDate),
                facts.sex().applyTo(sex),
                details.with(facts.details().only(detail -> !Patient.WARNINGS.contains(detail)), Detail.Owner.PATIENT),
                pregnancyNotedAt);
    }
}
