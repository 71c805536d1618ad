package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.gantryris.history.Event;
import org.gantryris.store.Atomic;

/** Takes the placer's word on how far a known order has come. Nothing here undoes what was done. */
@ApplicationScoped
@Atomic
public class OrderProgress {
    private final Orders orders;
    private final Clock clock;

    @Inject
    public OrderProgress(Orders orders, Clock clock) {
        this.orders = orders;
        this.clock = clock;
    }

    public enum Stage {
        /** Releases a hold. */
        SCHEDULED,
        ON_HOLD,
        STARTED,
        COMPLETED,
        CANCELLED
    }

    public OrderReceipt report(Placer placer, OrderRequest request, Stage stage, String reason) {
        ImagingOrder order = orders.get(request, placer.patient());
        List<RequestedProcedure> meant = ProcedureMatching.named(order, request);
        meant.forEach(procedure -> advance(procedure, stage, placer, reason));
        boolean tooLate = stage == Stage.CANCELLED
                && meant.stream().flatMap(p -> p.steps().stream()).allMatch(s -> s.status() == StepStatus.COMPLETED);
        return OrderReceipt.of(
                order,
                meant,
                !tooLate,
                tooLate ? List.of("Order " + order.numbers() + " is completed and stays so") : List.of());
    }

    private void advance(RequestedProcedure procedure, Stage stage, Placer placer, String reason) {
        Instant now = clock.instant();
        List<ScheduledStep> steps = procedure.steps();
        Event event = switch (stage) {
            case SCHEDULED -> {
                boolean unplaced = procedure.status() == ProcedureStatus.ORDERED
                        || steps.stream().anyMatch(step -> step.may(Transition.RELEASE));
                steps.forEach(step -> step.liftHold(now));
                if (unplaced) {
                    new StepPlanner(procedure, ProcedureRequest.NONE, placer.site(), false, true, now).plan();
                }
                yield Event.ORDER_CHANGED;
            }
            case ON_HOLD -> {
                steps.forEach(step -> step.hold(now));
                yield Event.HELD;
            }
            case STARTED -> {
                if (!procedure.hasBegun()) {
                    steps.stream()
                            .filter(step -> step.status().isWaiting())
                            .limit(1)
                            .forEach(step -> step.perform(Transition.RECORD, StepState.STARTED, now, null, now));
                }
                yield Event.STARTED;
            }
            case COMPLETED -> {
                steps.stream()
                        .filter(step -> step.status().isWaiting() || step.status() == StepStatus.STARTED)
                        .forEach(step -> step.perform(Transition.RECORD, StepState.COMPLETED, now, null, now));
                yield Event.COMPLETED;
            }
            case CANCELLED -> {
                steps.forEach(step -> step.cancel(now));
                yield Event.CANCELLED;
            }
        };
        orders.recordIfChanged(event, procedure, reason);
    }
}
