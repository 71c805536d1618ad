package org.gantryris.web.pages;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.web.faces.Show;

/** How far a step is, in a word or two, and whether somebody has waited too long. */
public record Standing(StepStatus status, String text, boolean late) {
    private static final Duration LONG_WAIT = Duration.ofMinutes(30);
    private static final Duration GRACE = Duration.ofMinutes(10);

    static Standing of(StepView step, Show show) {
        Instant now = Instant.now();
        if (step.status() == StepStatus.ARRIVED && step.arrivedAt() != null) {
            return new Standing(
                    step.status(),
                    "Waiting " + show.since(step.arrivedAt()),
                    step.arrivedAt().plus(LONG_WAIT).isBefore(now));
        }
        Instant start = requireNonNull(step.start());
        boolean overdue = step.status() == StepStatus.SCHEDULED
                && step.reserved()
                && start.plus(GRACE).isBefore(now);
        return new Standing(step.status(), overdue ? "Late " + show.since(start) : show.word(step.state()), overdue);
    }
}
