package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.gantryris.history.Event;
import org.gantryris.inbox.Claims;
import org.gantryris.inbox.Precedence;
import org.gantryris.store.Atomic;

/** Takes the placer's word on how far a known order has come. Nothing here undoes what was done. */
@ApplicationScoped
@Atomic
public class OrderProgress {
    private static final String HOLD = "hold";

    private final Orders orders;
    private final Clock clock;
    private final Precedence precedence;

    @Inject
    public OrderProgress(Orders orders, Clock clock, Precedence precedence) {
        this.orders = orders;
        this.clock = clock;
        this.precedence = precedence;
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
        List<RequestedProcedure> meant = ProcedureMatching.exactlyNamed(order, request);
        for (RequestedProcedure procedure : meant) {
            List<ScheduledStep> steps =
                    stage == Stage.CANCELLED ? ProcedureMatching.namedSteps(procedure, request) : procedure.steps();
            if (isNews(procedure, steps, stage)) {
                advance(procedure, steps, stage, placer, reason);
            }
        }
        boolean tooLate = stage == Stage.CANCELLED
                && meant.stream().flatMap(p -> p.steps().stream()).allMatch(s -> s.status() == StepStatus.COMPLETED);
        if (tooLate) {
            precedence.warn("Order " + order.numbers() + " is completed and stays so");
        }
        return OrderReceipt.of(order, meant, !tooLate);
    }

    /** That an exam was done stays true, however late it is said. A hold and its release take turns, and so do an order and its cancel. */
    private boolean isNews(RequestedProcedure procedure, List<ScheduledStep> steps, Stage stage) {
        Claims claims = precedence.on(procedure);
        boolean held = steps.stream().anyMatch(ScheduledStep::isHeld);
        boolean cancelled = procedure.status() == ProcedureStatus.CANCELLED;
        return switch (stage) {
            case STARTED, COMPLETED -> true;
            case ON_HOLD, SCHEDULED -> {
                boolean differs = held != (stage == Stage.ON_HOLD) && !cancelled;
                if (claims.isOlder(OrderNews.STATUS) && differs) {
                    claims.overtake(HOLD);
                }
                yield !claims.isOlder(OrderNews.STATUS) && claims.admits(HOLD, differs);
            }
            case CANCELLED -> steps.size() < procedure.steps().size() || claims.admits(OrderNews.STATUS, !cancelled);
        };
    }

    private void advance(
            RequestedProcedure procedure, List<ScheduledStep> steps, Stage stage, Placer placer, String reason) {
        Instant now = clock.instant();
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
