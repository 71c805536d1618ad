package org.gantryris.dicom.services.values;

import java.util.ArrayList;
import java.util.List;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.Tag;

/** An allergy or alert is never cut: it goes on in further values. */
public final class WarningTexts {
    private WarningTexts() {}

    /** Other attributes' texts come back as they are. */
    public static List<String> fitted(int tag, List<String> texts) {
        if (tag != Tag.ALLERGIES && tag != Tag.MEDICAL_ALERTS) {
            return texts;
        }
        int limit = Dictionary.vr(tag).maxLength();
        List<String> values = new ArrayList<>();
        for (String text : texts) {
            String rest = text.replaceAll("\\s+", " ").strip();
            while (rest.length() > limit) {
                int space = rest.lastIndexOf(' ', limit);
                int end = space > 0 ? space : Character.isLowSurrogate(rest.charAt(limit)) ? limit - 1 : limit;
                values.add(rest.substring(0, end));
                rest = rest.substring(end).strip();
            }
            values.add(rest);
        }
        return values;
    }
}
