package org.gantryris.audit;

import org.gantryris.history.Event;

/** What an audit record is about. The names are stored: add, never rename. */
public enum Action {
    PATIENT_REGISTERED,
    PATIENT_CHANGED,
    ORDER_PLACED,
    ORDER_CHANGED,
    EXAM_PERFORMED,
    REPORT_CHANGED,
    /** One patient's data was shown. */
    VIEWED,
    REPORT_VIEWED,
    /** A search, a list or a worklist query. */
    QUERIED,
    LOGGED_IN,
    LOGIN_FAILED,
    LOGGED_OUT,
    /** A user asked for what their roles do not allow. */
    DENIED,
    CALLER_REFUSED,
    /** Of an account, a password or a token. */
    USER_CHANGED,
    SET_UP_CHANGED,
    /** An exception was closed without action, or an outgoing message skipped. */
    DISMISSED,
    AUDIT_READ,
    STARTED,
    STOPPED,
    BACKED_UP,
    RESTORED;

    static Action of(Event event) {
        return switch (event) {
            case PATIENT_REGISTERED -> PATIENT_REGISTERED;
            case PATIENT_UPDATED,
                    WARNING_REMOVED,
                    PATIENT_MERGED,
                    PATIENT_UNMERGED,
                    PATIENT_ID_CHANGED,
                    VISIT_CHANGED -> PATIENT_CHANGED;
            case ORDERED -> ORDER_PLACED;
            case STARTED,
                    COMPLETED,
                    DISCONTINUED,
                    REOPENED,
                    LINKED,
                    UNLINKED,
                    IMAGES_STORED,
                    OVERRIDDEN,
                    EXAM_RECORDED,
                    DOSE_RECORDED,
                    DOSE_REVIEWED -> EXAM_PERFORMED;
            case REPORT_PRELIMINARY,
                    REPORT_APPROVED,
                    REPORT_AMENDED,
                    REPORT_WITHDRAWN,
                    READING_TAKEN_OVER,
                    SUBMITTED,
                    CRITICAL_RESULT,
                    RESULT_TOLD,
                    FOLLOW_UP -> REPORT_CHANGED;
            default -> ORDER_CHANGED;
        };
    }
}
