package org.gantryris.performed;

import java.util.List;
import org.gantryris.order.ScheduledStep;

/** The announcement that a performed step has ended, or has gained or lost these exams. */
public record PerformedChanged(long performedId, List<Long> procedureIds) {
    static PerformedChanged of(PerformedStep performed, List<ScheduledStep> steps) {
        return new PerformedChanged(
                performed.id(),
                steps.stream().map(step -> step.procedure().id()).toList());
    }
}
