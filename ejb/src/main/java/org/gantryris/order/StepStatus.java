package org.gantryris.order;

/** Where a scheduled step stands. */
public enum StepStatus {
    /** Awaits booking. */
    ORDERED,
    SCHEDULED,
    ARRIVED,
    STARTED,
    COMPLETED,
    DISCONTINUED,
    CANCELLED,
    NO_SHOW;

    /** Whether the patient has been on the table. */
    public boolean hasBegun() {
        return this == STARTED || this == COMPLETED || this == DISCONTINUED;
    }

    /** Whether it is still to be begun. */
    public boolean isWaiting() {
        return this == ORDERED || this == SCHEDULED || this == ARRIVED;
    }
}
