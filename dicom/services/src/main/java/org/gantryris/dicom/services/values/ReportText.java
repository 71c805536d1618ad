package org.gantryris.dicom.services.values;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.report.ReportVersion;

/** A report is never cut without saying so. */
public final class ReportText {
    private static final String CUT = "\r\n[The report is cut here. Read all of it in the RIS.]";

    private static final String ONLY_PDF = "[The report is a PDF document. Read it in the RIS.]";

    private static final String GAP = "\r\n[...]\r\n";
    private static final Pattern IMPRESSION = Pattern.compile(
            "(?im)(^\\W{0,4}|(?<=\\. ))(impressions?|conclusions?|summary|opinion|assessment|beurteilung)[ \\t]*(:|$)");

    private ReportText() {}

    /** With DICOM's line ends. */
    public static String of(ReportVersion version) {
        String text = version.findings().text();
        return text.isBlank() && version.hasDocument() ? ONLY_PDF : text.replaceAll("\\R", "\r\n");
    }
    /**
     * The text as this attribute can hold it. Findings give way to the impression and the addenda after it; without such a heading,
     * the middle gives way. Transliteration can lengthen a text, so do that first.
     */
    public static String within(int tag, String text) {
        int limit = Dictionary.vr(tag).maxLength();
        if (text.codePointCount(0, text.length()) <= limit) {
            return text;
        }
        int room = limit - CUT.length();
        Matcher heading = IMPRESSION.matcher(text);
        if (!heading.find()) {
            return ends(text, room, room / 3) + CUT;
        }
        String findings = text.substring(0, heading.start());
        String impression = text.substring(heading.start());
        int left = room - GAP.length() - impression.length();
        if (left >= 0) {
            return beginning(findings, left) + GAP + impression + CUT;
        }
        return (findings.isEmpty() ? "" : GAP.stripLeading())
                + ends(impression, room - GAP.length(), room * 2 / 3)
                + CUT;
    }

    /** So many characters in all, and so many of them from the beginning. */
    private static String ends(String text, int length, int fromBeginning) {
        int tail = text.length() - (length - fromBeginning - GAP.length());
        return beginning(text, fromBeginning)
                + GAP
                + text.substring(Character.isLowSurrogate(text.charAt(tail)) ? tail + 1 : tail);
    }

    private static String beginning(String text, int length) {
        return length >= text.length()
                ? text
                : text.substring(0, Character.isLowSurrogate(text.charAt(length)) ? length - 1 : length);
    }
}
