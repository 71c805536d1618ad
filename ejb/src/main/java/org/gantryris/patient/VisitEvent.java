package org.gantryris.patient;

/** What the hospital reports about a patient's stay. */
public enum VisitEvent {
    ADMIT,
    REGISTER,
    PLAN,
    TRANSFER,
    UNDO_TRANSFER,
    DISCHARGE,
    UNDO_DISCHARGE,
    TO_INPATIENT,
    TO_OUTPATIENT,
    UPDATE,
    DEPART,
    ARRIVE,
    UNDO_ADMIT,
    UNDO_PLAN;

    boolean opensVisit() {
        return this == ADMIT || this == REGISTER || this == PLAN;
    }
}
