package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.history.Event;
import org.gantryris.store.Atomic;

/** Takes the placer's word on how far a known order has come. Nothing here undoes what was done. */
@ApplicationScoped
@Atomic
public class OrderProgress {
    private final Orders orders;

    @Inject
    public OrderProgress(Orders orders) {
        this.orders = orders;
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
        return OrderReceipt.of(order, meant, !tooLate);
    }

    private void advance(RequestedProcedure procedure, Stage stage, Placer placer, String reason) {
        List<StepStatus> before =
                procedure.steps().stream().map(ScheduledStep::status).toList();
        Stream<ScheduledStep> waiting =
                procedure.steps().stream().filter(step -> step.status().isWaiting());
        Event event = switch (stage) {
            case SCHEDULED -> {
                if (procedure.status() == ProcedureStatus.ORDERED) {
                    new StepPlanner(procedure, ProcedureRequest.NONE, placer.site(), false, true).plan();
                }
                yield Event.ORDER_CHANGED;
            }
            case ON_HOLD -> {
                waiting.forEach(ScheduledStep::awaitBooking);
                yield Event.HELD;
            }
            case STARTED -> {
                if (before.stream().noneMatch(StepStatus::hasBegun)) {
                    waiting.limit(1).forEach(step -> step.perform(StepStatus.STARTED, Instant.now(), null));
                }
                yield Event.STARTED;
            }
            case COMPLETED -> {
                procedure.steps().stream()
                        .filter(step -> step.status().isWaiting() || step.status() == StepStatus.STARTED)
                        .forEach(step -> step.perform(StepStatus.COMPLETED, Instant.now(), null));
                yield Event.COMPLETED;
            }
            case CANCELLED -> {
                procedure.steps().forEach(ScheduledStep::cancel);
                yield Event.CANCELLED;
            }
        };
        if (!before.equals(procedure.steps().stream().map(ScheduledStep::status).toList())) {
            orders.record(event, procedure, reason);
        }
    }
}
