package org.gantryris.dicom.services.values;

import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.report.ReportVersion;

/** A report is never cut without saying so. */
public final class ReportText {
    private static final String CUT = "\r\n[The report is cut here. Read all of it in the RIS.]";

    private static final String ONLY_PDF = "[The report is a PDF document. Read it in the RIS.]";

    private ReportText() {}

    /** With DICOM's line ends. */
    public static String of(ReportVersion version) {
        String text = version.findings().text();
        return text.isBlank() && version.hasDocument() ? ONLY_PDF : text.replaceAll("\\R", "\r\n");
    }
    /** The text as this attribute can hold it. Transliteration can lengthen a text, so do that first. */
    public static String within(int tag, String text) {
        int limit = Dictionary.vr(tag).maxLength();
        return text.codePointCount(0, text.length()) <= limit
                ? text
                : text.substring(0, text.offsetByCodePoints(0, limit - CUT.length())) + CUT;
    }
}
