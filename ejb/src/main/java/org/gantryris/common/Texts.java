package org.gantryris.common;

/** How long a text may be. Users are refused a longer one; a sender's is cut visibly, and stays whole in the message log. */
public final class Texts {
    /** What DICOM's LT holds. */
    public static final int LONGEST = 10_240;

    public static final int LONGEST_REPORT = 200_000;
    /** Of all entries together. */
    public static final int LONGEST_LIST = 32_768;

    static final String CUT = "[cut]";

    private Texts() {}

    public static String cut(String text) {
        return text.length() <= LONGEST
                ? text
                : text.substring(0, boundary(text, LONGEST - CUT.length() - 1)) + " " + CUT;
    }

    /** In the middle, since the impression stands at the end. */
    public static String cutReport(String text) {
        String gap = "\n" + CUT + "\n";
        int half = (LONGEST_REPORT - gap.length()) / 2;
        return text.length() <= LONGEST_REPORT
                ? text
                : text.substring(0, boundary(text, half))
                        + gap
                        + text.substring(boundary(text, text.length() - half + 1));
    }

    /** The field named "text" holds a report or its template. */
    public static String typed(String field, String text) {
        int limit = field.equals("text") ? LONGEST_REPORT : LONGEST;
        if (text.length() > limit) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    field,
                    "text-too-long",
                    "This text has %s characters, and may have at most %s",
                    text.length(),
                    limit);
        }
        return text;
    }

    private static int boundary(String text, int index) {
        return Character.isLowSurrogate(text.charAt(index)) ? index - 1 : index;
    }
}
