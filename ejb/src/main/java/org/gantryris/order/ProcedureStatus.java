package org.gantryris.order;

import java.util.Set;
import java.util.stream.Stream;

/** Where a requested procedure stands: it follows from the steps, until a report is approved. */
public enum ProcedureStatus {
    ORDERED,
    SCHEDULED,
    ARRIVED,
    STARTED,
    COMPLETED,
    DISCONTINUED,
    CANCELLED,
    NO_SHOW,
    REPORTED;

    static ProcedureStatus of(Set<StepStatus> steps) {
        boolean waiting = steps.stream().anyMatch(StepStatus::isWaiting);
        if (steps.contains(StepStatus.STARTED) || (waiting && steps.stream().anyMatch(StepStatus::hasBegun))) {
            return STARTED;
        }
        return Stream.of(ARRIVED, SCHEDULED, ORDERED, COMPLETED, DISCONTINUED, NO_SHOW)
                .filter(status -> steps.contains(StepStatus.valueOf(status.name())))
                .findFirst()
                .orElse(CANCELLED);
    }
}
