package org.gantryris.patient;

import org.gantryris.common.Detail;
import org.jspecify.annotations.Nullable;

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

    /** What the event says about the visit beside its details; null for nothing. */
    @Nullable
    String fact() {
        return switch (this) {
            case UPDATE, DEPART, ARRIVE -> null;
            case TRANSFER, UNDO_TRANSFER -> Detail.LOCATION.label();
            case TO_INPATIENT, TO_OUTPATIENT -> Detail.PATIENT_CLASS.label();
            default -> "admission or discharge";
        };
    }
}
