package org.gantryris.dicom.services.values;

import java.util.regex.Pattern;

/** Tells the objects that show an exam from those that only go with one. */
public final class SopClasses {
    /** Presentation states, structured reports with key objects and dose reports, and encapsulated documents (PS3.6 annex A). */
    private static final Pattern OF_DOCUMENTS =
            Pattern.compile("1\\.2\\.840\\.10008\\.5\\.1\\.4\\.1\\.1\\.(11|88|104)\\.[0-9.]+");

    private SopClasses() {}

    public static boolean isDocument(String sopClassUid) {
        return OF_DOCUMENTS.matcher(sopClassUid).matches();
    }

    /** A secondary capture that names no modality of its own. */
    public static boolean isScannedForm(String sopClassUid, String modality) {
        return modality.equals("OT") && sopClassUid.matches("1\\.2\\.840\\.10008\\.5\\.1\\.4\\.1\\.1\\.7(\\.\\d)?");
    }
}
