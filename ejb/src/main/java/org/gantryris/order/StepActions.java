package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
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

    @Inject
    public StepActions(Orders orders) {
        this.orders = orders;
    }

    @Needs(Permission.RECEIVE)
    public void arrive(long stepId, @Nullable Long version) {
        change(stepId, version, StepStatus.ARRIVED, "", step -> {
            step.require("marked as arrived", StepStatus.SCHEDULED, StepStatus.NO_SHOW);
            step.arrive();
        });
    }

    /** The later steps of the procedure lose their slots too. */
    @Needs(Permission.RECEIVE)
    public void noShow(long stepId, @Nullable Long version) {
        change(stepId, version, StepStatus.NO_SHOW, "", step -> {
            step.require("marked as a no-show", StepStatus.SCHEDULED, StepStatus.ARRIVED);
            step.withLater()
                    .filter(each -> each.status() == StepStatus.SCHEDULED || each.status() == StepStatus.ARRIVED)
                    .forEach(ScheduledStep::noShow);
        });
    }

    /** For devices without MPPS. Discontinuing needs a reason. */
    @Needs(Permission.PERFORM)
    public void perform(long stepId, @Nullable Long version, StepStatus reached, String reason) {
        if (reached == StepStatus.DISCONTINUED) {
            Refusal.requireReason("reason", reason);
        }
        change(stepId, version, reached, reason.strip(), step -> {
            step.require(
                    reached.name().toLowerCase(Locale.ROOT),
                    StepStatus.SCHEDULED,
                    StepStatus.ARRIVED,
                    StepStatus.STARTED,
                    StepStatus.DISCONTINUED);
            step.perform(reached, Instant.now(), null);
        });
    }

    /** Changes what describes the step and its procedure. */
    @Needs(Permission.REGISTER)
    public void describe(long stepId, @Nullable Long version, Change<Priority> priority, Details details) {
        ScheduledStep step = orders.step(stepId);
        step.requireUnchanged(version);
        step.define(new StepRequest("", "", List.of(), null, null, details), step.gap());
        step.procedure().amend(priority, details);
        orders.record(Event.ORDER_CHANGED, step.procedure(), "");
    }

    private void change(
            long stepId, @Nullable Long version, StepStatus reached, String note, Consumer<ScheduledStep> change) {
        ScheduledStep step = orders.step(stepId);
        if (step.status() != reached) {
            step.requireUnchanged(version);
            change.accept(step);
            orders.record(Event.valueOf(reached.name()), step.procedure(), note);
        }
    }
}
