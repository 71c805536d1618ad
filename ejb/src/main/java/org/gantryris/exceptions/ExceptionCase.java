package org.gantryris.exceptions;

import java.time.Instant;
import java.util.List;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;

/**
 * Something that a person has to look at.
 *
 * @param subjectId the key of the performed step, scheduled step, procedure, patient, message, study or dose report, as the kind says
 * @param procedures the keys of the exams that it concerns
 * @param patients the keys of the patients whom it concerns
 * @param messages how many refused messages it stands for; 0 for other kinds
 *
 */
public record ExceptionCase(
        long id,
        Kind kind,
        Severity severity,
        Instant raisedAt,
        String reason,
        long subjectId,
        List<Long> procedures,
        List<Long> patients,
        long messages)
        implements AboutPatients {
    /** The names are stored: add, never rename. */
    public enum Kind {
        UNSCHEDULED(Subject.PERFORMED_STEP, Severity.MEDIUM),
        PATIENT_MISMATCH(Subject.PERFORMED_STEP, Severity.HIGH),
        WRONG_ENTRY(Subject.PERFORMED_STEP, Severity.HIGH),
        PERFORMED_AFTER_CANCEL(Subject.PERFORMED_STEP, Severity.MEDIUM),
        PERFORMED_ON_HOLD(Subject.PERFORMED_STEP, Severity.MEDIUM),
        UNLINKED(Subject.PERFORMED_STEP, Severity.HIGH),
        CONFLICTING_IDENTIFIERS(Subject.PERFORMED_STEP, Severity.HIGH),
        TWO_DEVICES(Subject.PERFORMED_STEP, Severity.HIGH),
        OTHER_MODALITY(Subject.PERFORMED_STEP, Severity.HIGH),
        NO_IMAGES(Subject.PERFORMED_STEP, Severity.MEDIUM),
        LEFT_OPEN(Subject.PERFORMED_STEP, Severity.MEDIUM),
        IMPOSSIBLE_CLOCK(Subject.PERFORMED_STEP, Severity.LOW),
        STUDY_WITHOUT_ORDER(Subject.STUDY, Severity.MEDIUM),
        STUDY_OF_ANOTHER_PATIENT(Subject.STUDY, Severity.HIGH),
        /** Its exam is cancelled, on hold or missed, or is for another modality. */
        UNEXPECTED_STUDY(Subject.STUDY, Severity.MEDIUM),
        DOSE_OF_ANOTHER_PATIENT(Subject.DOSE, Severity.MEDIUM),
        /** Its identifiers fit several exams. */
        DOSE_IN_DOUBT(Subject.DOSE, Severity.LOW),
        DOSE_AFTER_CANCEL(Subject.PROCEDURE, Severity.MEDIUM),
        IMAGES_AFTER_REPORT(Subject.PROCEDURE, Severity.HIGH),
        IMAGES_GONE(Subject.PROCEDURE, Severity.MEDIUM),
        STARTED_UNPREPARED(Subject.PROCEDURE, Severity.HIGH),
        UNDELIVERED_REPORT(Subject.PROCEDURE, Severity.HIGH),
        PROTOCOL_QUESTION(Subject.PROCEDURE, Severity.MEDIUM),
        REJECTED_ORDER(Subject.PROCEDURE, Severity.MEDIUM),
        UNFINISHED_STEP(Subject.STEP, Severity.MEDIUM),
        EXPIRED_STEP(Subject.STEP, Severity.LOW),
        LOST_SLOT(Subject.STEP, Severity.MEDIUM),
        DISCONTINUED_STEP(Subject.STEP, Severity.MEDIUM),
        /** Only a report that is now withdrawn said that the step was done. */
        UNCONFIRMED_COMPLETION(Subject.STEP, Severity.MEDIUM),
        CHANGED_AFTER_START(Subject.PROCEDURE, Severity.HIGH),
        REORDERED_AFTER_START(Subject.PROCEDURE, Severity.HIGH),
        SHARED_ACCESSION(Subject.PROCEDURE, Severity.HIGH),
        ORDERED_WHILE_MERGED(Subject.PROCEDURE, Severity.HIGH),
        CHANGED_WHILE_MERGED(Subject.PATIENT, Severity.HIGH),
        /** About the retired record. While it is open, what comes under that ID is held. */
        MERGE_IN_DOUBT(Subject.PATIENT, Severity.HIGH),
        WARNING_UNDER_RETIRED_ID(Subject.PATIENT, Severity.HIGH),
        WARNINGS_LEFT_BEHIND(Subject.PATIENT, Severity.HIGH),
        LIKELY_DUPLICATE(Subject.PATIENT, Severity.MEDIUM),
        HELD_ORDER(Subject.MESSAGE, Severity.HIGH),
        HELD_PATIENT(Subject.MESSAGE, Severity.HIGH),
        UNMATCHED_REPORT(Subject.MESSAGE, Severity.HIGH),
        /** All that one sender has had turned down for one cause. The subject is the first of them. */
        REFUSED_MESSAGES(Subject.MESSAGE, Severity.HIGH);

        private final Subject subject;
        private final Severity severity;

        Kind(Subject subject, Severity severity) {
            this.subject = subject;
            this.severity = severity;
        }

        public Subject subject() {
            return subject;
        }

        public Severity severity() {
            return severity;
        }
    }

    public enum Severity {
        /** Something may be filed under the wrong patient or side, or has not reached those who wait for it. */
        HIGH,
        /** The record and what was done may differ. */
        MEDIUM,
        /** Tidying up. */
        LOW
    }

    public enum Subject {
        PERFORMED_STEP("performed_id"),
        STEP("step_id"),
        PROCEDURE("procedure_id"),
        PATIENT("patient_id"),
        MESSAGE("message_id"),
        /** In an archive that Gantry asks. */
        STUDY("study_id"),
        /** A dose report. */
        DOSE("dose_id");

        final String column;

        Subject(String column) {
            this.column = column;
        }
    }

    @Override
    public void mention(Mentions mentions) {
        patients.forEach(mentions::patient);
        if (patients.isEmpty()) {
            // The reason may name somebody who is no patient here.
            mentions.patientId("");
        }
    }
}
