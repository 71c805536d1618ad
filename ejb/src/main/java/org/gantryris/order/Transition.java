package org.gantryris.order;

import static org.gantryris.order.StepState.ARRIVED;
import static org.gantryris.order.StepState.CANCELLED;
import static org.gantryris.order.StepState.COMPLETED;
import static org.gantryris.order.StepState.DISCONTINUED;
import static org.gantryris.order.StepState.EXPIRED;
import static org.gantryris.order.StepState.NO_SHOW;
import static org.gantryris.order.StepState.ON_HOLD;
import static org.gantryris.order.StepState.ORDERED;
import static org.gantryris.order.StepState.SCHEDULED;
import static org.gantryris.order.StepState.STARTED;

import java.util.EnumSet;
import java.util.Set;
import org.gantryris.common.Refusal;

/** Every way from one {@link StepState} to another. A step changes its state by these alone. */
public enum Transition {
    BOOK("booked", Set.of(ORDERED, SCHEDULED, ARRIVED, EXPIRED, NO_SHOW, DISCONTINUED), Set.of(SCHEDULED, ARRIVED)),
    UNBOOK(
            "put back on the waiting list",
            Set.of(ORDERED, SCHEDULED, ARRIVED, EXPIRED, NO_SHOW, DISCONTINUED),
            Set.of(ORDERED)),
    HOLD("put on hold", Set.of(ORDERED, SCHEDULED, ARRIVED, EXPIRED, NO_SHOW), Set.of(ON_HOLD)),
    RELEASE("released", Set.of(ON_HOLD), Set.of(ORDERED)),
    ARRIVE("marked as arrived", Set.of(SCHEDULED, EXPIRED, NO_SHOW), Set.of(ARRIVED)),
    MISS("marked as a no-show", Set.of(SCHEDULED, ARRIVED, EXPIRED), Set.of(NO_SHOW)),
    EXPIRE("expired", Set.of(SCHEDULED, ARRIVED), Set.of(EXPIRED)),
    RENEW("renewed", Set.of(EXPIRED), Set.of(SCHEDULED, ARRIVED)),
    /** By hand. */
    PERFORM(
            "marked as performed",
            Set.of(SCHEDULED, ARRIVED, EXPIRED, STARTED, DISCONTINUED),
            Set.of(STARTED, COMPLETED, DISCONTINUED)),
    /** A device, an archive, the placer or a report says what was done, whatever was planned. */
    RECORD(
            "recorded as performed",
            EnumSet.complementOf(EnumSet.of(COMPLETED)),
            Set.of(STARTED, COMPLETED, DISCONTINUED)),
    CANCEL(
            "cancelled",
            Set.of(ORDERED, ON_HOLD, SCHEDULED, ARRIVED, EXPIRED, NO_SHOW, DISCONTINUED),
            Set.of(CANCELLED)),
    /** The placer orders it again. */
    REINSTATE("ordered again", Set.of(NO_SHOW, DISCONTINUED, CANCELLED), Set.of(ORDERED)),
    REOPEN(
            "reopened",
            Set.of(ARRIVED, EXPIRED, NO_SHOW, STARTED, COMPLETED, DISCONTINUED),
            Set.of(ORDERED, ON_HOLD, SCHEDULED, ARRIVED, CANCELLED));

    private final String participle;

    @SuppressWarnings("ImmutableEnumChecker") // Both are unmodifiable copies.
    private final Set<StepState> from;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Set<StepState> to;

    Transition(String participle, Set<StepState> from, Set<StepState> to) {
        this.participle = participle;
        this.from = Set.copyOf(from);
        this.to = Set.copyOf(to);
    }

    public boolean leaves(StepState state) {
        return from.contains(state);
    }

    public boolean reaches(StepState state) {
        return to.contains(state);
    }

    void require(StepState state) {
        if (!leaves(state)) {
            throw Refusal.conflict(
                    "transition-not-allowed", "The step's status is %s, so it cannot be %s", state, participle);
        }
    }
}
