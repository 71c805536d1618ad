package org.gantryris.order;

import java.io.Serializable;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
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
        StepState state,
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

    /** The procedure of a step, with what its order and visit add. It is ordered as something else only if the order changed after the start. */
    public record Procedure(
            long id,
            String accessionNumber,
            String procedureId,
            String studyUid,
            Code code,
            @Nullable Side side,
            @Nullable ProcedureLabel orderedAs,
            @Nullable Priority priority,
            ProcedureStatus status,
            String placerNumber,
            Instant orderedAt,
            Details details)
            implements Serializable {
        /** With the side. */
        public String title() {
            return Side.append(code.text(), side);
        }
    }

    /** The procedure's status, or the hold or expiry that this hides. */
    public static String stateOf(List<StepView> steps) {
        ProcedureStatus status = steps.get(0).procedure().status();
        return steps.stream()
                .filter(step -> step.state() == StepState.ON_HOLD || step.state() == StepState.EXPIRED)
                .filter(step -> step.status().name().equals(status.name()))
                .map(step -> step.state().name())
                .findFirst()
                .orElse(status.name());
    }

    @Override
    public void mention(Mentions mentions) {
        mentions.procedure(procedure.id(), patient.id());
    }

    public static List<List<StepView>> byProcedure(List<StepView> steps) {
        return List.copyOf(steps.stream()
                .collect(Collectors.groupingBy(step -> step.procedure().id(), LinkedHashMap::new, Collectors.toList()))
                .values());
    }
}
