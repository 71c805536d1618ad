package org.gantryris.order;

/** Where a scheduled step is in its lifecycle. {@link Transition} has the ways between. The names are stored. */
public enum StepState {
    /** Awaits booking. */
    ORDERED,
    /** The placer does not want it done for now. */
    ON_HOLD,
    SCHEDULED,
    ARRIVED,
    /** Long after its time, and never performed. */
    EXPIRED,
    NO_SHOW,
    STARTED,
    COMPLETED,
    DISCONTINUED,
    CANCELLED;

    /** A hold and an expiry have no status of their own, since programs know only those of the first release. */
    public StepStatus status(boolean arrived) {
        return switch (this) {
            case ON_HOLD -> StepStatus.ORDERED;
            case EXPIRED -> arrived ? StepStatus.ARRIVED : StepStatus.SCHEDULED;
            default -> StepStatus.valueOf(name());
        };
    }
}
