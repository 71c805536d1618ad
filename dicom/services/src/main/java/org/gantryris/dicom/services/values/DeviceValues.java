package org.gantryris.dicom.services.values;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.regex.Pattern;
import org.gantryris.common.Identifier;
import org.gantryris.common.Texts;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.performed.Performance;
import org.jspecify.annotations.Nullable;

/** Reads values as devices and archives write them. */
public final class DeviceValues {
    /** Lets leading zeros pass, which old devices write. */
    private static final Pattern UID = Pattern.compile("(?=.{1,64}$)\\d+(\\.\\d+)+");

    private DeviceValues() {}

    public static boolean isUid(@Nullable String uid) {
        return uid != null && UID.matcher(uid).matches();
    }

    /** Empty if it is absent. */
    public static String text(DataSet item, int tag) {
        return Texts.cut(item.getString(tag, "").replace('\0', ' ').strip());
    }

    public static Performance.NamedPatient patient(DataSet data) {
        String name = text(data, Tag.PATIENT_NAME);
        // The worklist's own stand-in for a missing name is no name.
        return new Performance.NamedPatient(
                new Identifier(text(data, Tag.PATIENT_ID), text(data, Tag.ISSUER_OF_PATIENT_ID)),
                name.equals("UNKNOWN") ? "" : name,
                date(data, Tag.PATIENT_BIRTH_DATE),
                text(data, Tag.PATIENT_SEX));
    }

    /** Null if it is empty or no date. */
    public static @Nullable LocalDate date(DataSet data, int tag) {
        try {
            return DicomTimes.date(text(data, tag));
        } catch (DateTimeException e) {
            return null;
        }
    }
}
