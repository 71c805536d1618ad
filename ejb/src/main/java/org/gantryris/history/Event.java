package org.gantryris.history;

/** What happened. The names are stored: add, never rename. */
public enum Event {
    PATIENT_REGISTERED,
    PATIENT_UPDATED,
    PATIENT_MERGED,
    PATIENT_ID_CHANGED,
    VISIT_CHANGED,
    ORDERED,
    ORDER_CHANGED,
    HELD,
    BOOKED,
    UNBOOKED,
    ARRIVED,
    NO_SHOW,
    STARTED,
    COMPLETED,
    DISCONTINUED,
    REOPENED,
    CANCELLED,
    REPORT_PRELIMINARY,
    REPORT_APPROVED,
    REPORT_AMENDED,
    IMAGES_STORED,
    EXPIRED,
    /** A user has said which step a performed step was, or was not. */
    LINKED,
    UNLINKED,
    REPORT_WITHDRAWN,
    PATIENT_UNMERGED,
    /** In the history of the exam, which now has another patient. */
    ORDER_MOVED,
    /** In the history of the patient who had it before. */
    ORDER_MOVED_AWAY
}
