package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.List;
import java.util.function.Consumer;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Change;
import org.gantryris.common.Details;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
import org.gantryris.store.Atomic;
import org.jspecify.annotations.Nullable;

/** What staff record by hand about a step. Recording the same again changes nothing. */
@ApplicationScoped
@Atomic
public class StepActions {
    private final Orders orders;
    private final Clock clock;
    private final jakarta.enterprise.event.Event<BeginningByHand> beginning;

    @Inject
    public StepActions(Orders orders, Clock clock, jakarta.enterprise.event.Event<BeginningByHand> beginning) {
        this.orders = orders;
        this.clock = clock;
        this.beginning = beginning;
    }

    @Needs(Permission.RECEIVE)
    public void arrive(long stepId, @Nullable Long version) {
        change(stepId, version, StepState.ARRIVED, "", step -> step.arrive(clock.instant()));
    }

    /** The later steps of the procedure lose their slots too. */
    @Needs(Permission.RECEIVE)
    public void noShow(long stepId, @Nullable Long version) {
        change(stepId, version, StepState.NO_SHOW, "", step -> {
            step.require(Transition.MISS);
            step.withLater().filter(each -> each.may(Transition.MISS)).forEach(each -> each.noShow(clock.instant()));
        });
    }

    /** For devices without MPPS. Discontinuing needs a reason. */
    @Needs(Permission.PERFORM)
    public void perform(long stepId, @Nullable Long version, StepStatus reached, String reason) {
        perform(stepId, version, reached, reason, "");
    }

    /** The second reason says why it begins although a screening or its protocol is missing. */
    @Needs(Permission.PERFORM)
    public void perform(long stepId, @Nullable Long version, StepStatus reached, String reason, String overrideReason) {
        if (reached == StepStatus.DISCONTINUED) {
            Refusal.requireReason("reason", reason);
        }
        StepState state = StepState.valueOf(reached.name());
        change(stepId, version, state, reason.strip(), step -> {
            step.require(Transition.PERFORM);
            step.procedure().requireUnreported();
            if (reached != StepStatus.DISCONTINUED) {
                beginning.fire(new BeginningByHand(step, overrideReason));
            }
            step.perform(Transition.PERFORM, state, clock.instant(), null, clock.instant());
        });
    }

    /** Changes what describes the step and its procedure. */
    @Needs(Permission.REGISTER)
    public void describe(long stepId, @Nullable Long version, Change<Priority> priority, Details details) {
        ScheduledStep step = orders.step(stepId);
        step.requireUnchanged(version);
        amend(step, priority, details, "");
    }

    /** For use cases with a permission of their own. */
    public void amend(ScheduledStep step, Change<Priority> priority, Details details, String note) {
        step.define(new StepRequest("", "", List.of(), null, null, details), step.gap(), clock.instant());
        step.procedure().amend(priority, details);
        orders.record(Event.ORDER_CHANGED, step.procedure(), note);
    }

    private void change(
            long stepId, @Nullable Long version, StepState reached, String note, Consumer<ScheduledStep> change) {
        ScheduledStep step = orders.step(stepId);
        if (step.state() != reached) {
            step.requireUnchanged(version);
            change.accept(step);
            orders.record(Event.valueOf(reached.name()), step.procedure(), note);
        }
    }
}
