package org.gantryris.history;

import java.util.stream.Collectors;
import java.util.stream.Stream;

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
    ORDER_MOVED_AWAY,
    WARNING_REMOVED,
    PATIENT_CALLED,
    ATTACHED,
    ATTACHMENT_REMOVED,
    WARNINGS_SEEN,
    SCREENED,
    SCREENING_WITHDRAWN,
    OVERRIDDEN,
    QUESTION_ASKED,
    EXAM_RECORDED,
    READING_TAKEN_OVER,
    SUBMITTED,
    CRITICAL_RESULT,
    RESULT_TOLD,
    FOLLOW_UP,
    DOSE_RECORDED,
    DOSE_REVIEWED;

    /** A condition on a history row that leaves out what was only noted, as the last constants are. */
    public static final String IS_NEWS = Stream.of(values())
            .filter(event -> event.compareTo(WARNING_REMOVED) >= 0)
            .map(Event::name)
            .collect(Collectors.joining("', '", "event not in ('", "')"));
}
