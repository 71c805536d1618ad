package org.gantryris.dicom.services.dose;

import java.util.List;
import org.gantryris.dicom.wire.data.DataSetLimits;

/** The SOP classes that may hold a dose report, and how large one may be. */
public final class DoseClasses {
    public static final String X_RAY = "1.2.840.10008.5.1.4.1.1.88.67";
    public static final String RADIOPHARMACEUTICAL = "1.2.840.10008.5.1.4.1.1.88.68";
    public static final String ENHANCED_SR = "1.2.840.10008.5.1.4.1.1.88.22";

    /** The last two, Patient Radiation Dose and Enhanced X-Ray Radiation Dose, are kept unread. */
    public static final List<String> ALL = List.of(
            X_RAY, RADIOPHARMACEUTICAL, ENHANCED_SR, "1.2.840.10008.5.1.4.1.1.88.73", "1.2.840.10008.5.1.4.1.1.88.76");

    public static final DataSetLimits LIMITS = new DataSetLimits(16 << 20, 32, 1_000_000);

    private DoseClasses() {}
}
