package org.gantryris.dicom.services.events;

import java.util.List;
import org.gantryris.dicom.wire.data.Uid;

/** The retired management classes, each under its standard UID and then under Mitra's. */
enum DetachedClass {
    PATIENT(Uid.DETACHED_PATIENT_MANAGEMENT, "1.2.840.113532.3500.10"),
    VISIT(Uid.DETACHED_VISIT_MANAGEMENT, "1.2.840.113532.3500.11"),
    STUDY(Uid.DETACHED_STUDY_MANAGEMENT, "1.2.840.113532.3500.13"),
    INTERPRETATION(Uid.DETACHED_INTERPRETATION_MANAGEMENT, "1.2.840.113532.3500.16"),
    /** Has no events here; it is the standard's link between a study and its interpretation. */
    RESULTS(Uid.DETACHED_RESULTS_MANAGEMENT, "");
    final String standard;
    private final String mitra;

    DetachedClass(String standard, String mitra) {
        this.standard = standard;
        this.mitra = mitra;
    }

    List<String> uids() {
        return mitra.isEmpty() ? List.of(standard) : List.of(standard, mitra);
    }
}
