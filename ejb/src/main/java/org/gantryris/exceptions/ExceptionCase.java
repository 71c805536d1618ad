package org.gantryris.exceptions;

import java.time.Instant;

/**
 * Something that a person has to look at.
 *
 * @param subjectId the key of the performed step, scheduled step or message, as the kind says
 */
public record ExceptionCase(long id, Kind kind, Instant raisedAt, String reason, long subjectId) {

    /** The names are stored: add, never rename. */
    public enum Kind {
        UNSCHEDULED(Subject.PERFORMED_STEP),
        PATIENT_MISMATCH(Subject.PERFORMED_STEP),
        WRONG_ENTRY(Subject.PERFORMED_STEP),
        PERFORMED_AFTER_CANCEL(Subject.PERFORMED_STEP),
        EXPIRED_STEP(Subject.STEP),
        HELD_ORDER(Subject.MESSAGE),
        UNMATCHED_REPORT(Subject.MESSAGE);

        private final Subject subject;

        Kind(Subject subject) {
            this.subject = subject;
        }

        public Subject subject() {
            return subject;
        }
    }

    public enum Subject {
        PERFORMED_STEP("performed_id"),
        STEP("step_id"),
        MESSAGE("message_id");

        final String column;

        Subject(String column) {
            this.column = column;
        }
    }
}
