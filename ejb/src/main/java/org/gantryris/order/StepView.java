package org.gantryris.order;

import java.io.Serializable;
import java.time.Instant;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Code;
import org.gantryris.common.Details;
import org.gantryris.common.Mentions;
import org.gantryris.patient.PatientView;
import org.jspecify.annotations.Nullable;

/**
 * A step as lists show it, with its procedure and patient.
 *
 * @param station where it was performed, else where it is planned; null while the choice is open
 */
public record StepView(
        long id,
        long version,
        String stepId,
        StepStatus status,
        @Nullable String modality,
        @Nullable String station,
        String description,
        int minutes,
        @Nullable Instant start,
        @Nullable Instant end,
        @Nullable Instant requestedStart,
        boolean reserved,
        boolean overbooked,
        @Nullable Instant arrivedAt,
        @Nullable Instant startedAt,
        @Nullable Instant finishedAt,
        Details details,
        Procedure procedure,
        PatientView patient)
        implements Serializable, AboutPatients {

    /** The procedure of a step, with what its order and visit add. */
    public record Procedure(
            long id,
            String accessionNumber,
            String procedureId,
            String studyUid,
            Code code,
            @Nullable Priority priority,
            ProcedureStatus status,
            String placerNumber,
            Instant orderedAt,
            Details details)
            implements Serializable {}

    @Override
    public void mention(Mentions mentions) {
        mentions.patient(patient.id());
        mentions.procedure(procedure.id());
    }
}
