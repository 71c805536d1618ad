package org.gantryris.web.api;

import java.time.Instant;
import java.util.Map;
import org.gantryris.order.StepState;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.jspecify.annotations.Nullable;

/** A scheduled step in the API. */
public record StepJson(
        long id,
        long version,
        long procedureId,
        String accessionNumber,
        String stepId,
        StepStatus status,
        StepState state,
        @Nullable String modality,
        @Nullable String station,
        String description,
        int minutes,
        @Nullable Instant start,
        @Nullable Instant end,
        boolean reserved,
        boolean overbooked,
        @Nullable Instant arrivedAt,
        @Nullable Instant startedAt,
        @Nullable Instant finishedAt,
        Map<String, Object> details) {

    static StepJson of(StepView step) {
        return new StepJson(
                step.id(),
                step.version(),
                step.procedure().id(),
                step.procedure().accessionNumber(),
                step.stepId(),
                step.status(),
                step.state(),
                step.modality(),
                step.station(),
                step.description(),
                step.minutes(),
                step.start(),
                step.end(),
                step.reserved(),
                step.overbooked(),
                step.arrivedAt(),
                step.startedAt(),
                step.finishedAt(),
                DetailMembers.write(step.details()));
    }
}
