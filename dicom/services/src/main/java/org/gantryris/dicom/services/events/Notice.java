package org.gantryris.dicom.services.events;

import java.util.List;
import java.util.Locale;
import org.gantryris.dicom.wire.data.Uid;
import org.jspecify.annotations.Nullable;

/** What an archive can be told. The names are stored: add, never rename. */
public enum Notice {
    PATIENT_CREATED(DetachedClass.PATIENT, 1),
    PATIENT_DELETED(DetachedClass.PATIENT, 2),
    PATIENT_UPDATED(DetachedClass.PATIENT, 3),
    VISIT_CREATED(DetachedClass.VISIT, 1),
    VISIT_SCHEDULED(DetachedClass.VISIT, 2),
    PATIENT_ADMITTED(DetachedClass.VISIT, 3),
    PATIENT_TRANSFERRED(DetachedClass.VISIT, 4),
    PATIENT_DISCHARGED(DetachedClass.VISIT, 5),
    VISIT_DELETED(DetachedClass.VISIT, 6),
    VISIT_UPDATED(DetachedClass.VISIT, 7),
    STUDY_CREATED(DetachedClass.STUDY, 1),
    STUDY_SCHEDULED(DetachedClass.STUDY, 2),
    PATIENT_ARRIVED(DetachedClass.STUDY, 3),
    STUDY_STARTED(DetachedClass.STUDY, 4),
    STUDY_COMPLETED(DetachedClass.STUDY, 5),
    STUDY_VERIFIED(DetachedClass.STUDY, 6),
    STUDY_READ(DetachedClass.STUDY, 7),
    STUDY_DELETED(DetachedClass.STUDY, 8),
    STUDY_UPDATED(DetachedClass.STUDY, 9),
    INTERPRETATION_CREATED(DetachedClass.INTERPRETATION, 1),
    INTERPRETATION_RECORDED(DetachedClass.INTERPRETATION, 2),
    INTERPRETATION_TRANSCRIBED(DetachedClass.INTERPRETATION, 3),
    INTERPRETATION_APPROVED(DetachedClass.INTERPRETATION, 4),
    INTERPRETATION_DELETED(DetachedClass.INTERPRETATION, 5),
    INTERPRETATION_UPDATED(DetachedClass.INTERPRETATION, 6),
    PERFORMED_STEP_CREATED(null, 0),
    PERFORMED_STEP_SET(null, 0);
    /** Null for MPPS. */
    private final @Nullable DetachedClass about;

    final int eventType;

    Notice(@Nullable DetachedClass about, int eventType) {
        this.about = about;
        this.eventType = eventType;
    }
    /** The SOP classes that can carry it, the preferred one first. */
    List<String> sopClasses() {
        return about == null ? List.of(Uid.MODALITY_PERFORMED_PROCEDURE_STEP) : about.uids();
    }

    String label() {
        return name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
