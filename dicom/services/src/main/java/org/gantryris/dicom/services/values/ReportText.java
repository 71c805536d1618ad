package org.gantryris.dicom.services.values;

import org.gantryris.dicom.wire.data.Dictionary;

/** A report is never cut without saying so. */
public final class ReportText {
    private static final String CUT = "\r\n[The report is cut here. Read all of it in the RIS.]";

    private ReportText() {}
    /** The text as this attribute can hold it. Transliteration can lengthen a text, so do that first. */
    public static String within(int tag, String text) {
        int limit = Dictionary.vr(tag).maxLength();
        return text.codePointCount(0, text.length()) <= limit
                ? text
                : text.substring(0, text.offsetByCodePoints(0, limit - CUT.length())) + CUT;
    }
}
