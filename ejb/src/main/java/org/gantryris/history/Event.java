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
    IMAGES_STORED
}
