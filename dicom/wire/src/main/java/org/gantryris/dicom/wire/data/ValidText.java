package org.gantryris.dicom.wire.data;

import java.util.StringJoiner;

/** Brings one text value within its VR's repertoire and length. */
final class ValidText {
    private static final int NAME_COMPONENTS = 5;

    /** Of a name that is too long. Relatives share the rest. */
    private static final int KEPT_OF_GIVEN_NAME = 24;

    private ValidText() {}

    static String of(Vr vr, String value) {
        if (!vr.isText()) {
            throw new IllegalArgumentException(vr + " does not hold text");
        }
        if (isValid(vr, value)) {
            return value;
        }
        String text = vr.usesCharacterSet() ? value : SpecificCharacterSet.ASCII.fit(value);
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            chars[i] = allowed(vr, chars[i]);
        }
        text = new String(chars);
        if (vr == Vr.PN) {
            return personName(text);
        }
        return cut(vr.isDelimited() ? text.trim() : text, vr.maxLength());
    }

    /** True of nearly every value of a worklist, which is then not copied. False says nothing. */
    private static boolean isValid(Vr vr, String value) {
        if (value.length() > vr.maxLength() || value.startsWith(" ") || value.endsWith(" ")) {
            return false;
        }
        int carets = 0;
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (c < ' ' || c > '~' || c == '=' || allowed(vr, c) != c) {
                return false;
            }
            carets += c == '^' ? 1 : 0;
        }
        return carets < NAME_COMPONENTS;
    }

    private static char allowed(Vr vr, char c) {
        if (Character.isISOControl(c)) {
            boolean paragraphs = vr == Vr.LT || vr == Vr.ST || vr == Vr.UT;
            return paragraphs && (c == '\r' || c == '\n' || c == '\f' || c == '\t') ? c : ' ';
        }
        if (vr == Vr.CS) {
            char upper = Character.toUpperCase(c);
            return (upper >= 'A' && upper <= 'Z') || (c >= '0' && c <= '9') || c == ' ' ? upper : '_';
        }
        return c == '\\' && (vr.isDelimited() || vr == Vr.UR) ? '/' : c;
    }

    /** At most three groups of at most five components; surplus delimiters become spaces. */
    private static String personName(String name) {
        StringJoiner groups = new StringJoiner("=");
        for (String group : name.split("=", 3)) {
            String[] components = group.replace('=', ' ').split("\\^", NAME_COMPONENTS);
            int last = components.length - 1;
            components[last] = components[last].replace('^', ' ');
            if (last > 0 && !components[1].isBlank()) {
                components[0] = leavingRoomFor(components[1], components[0].stripLeading());
            }
            groups.add(cut(String.join("^", components).trim(), Vr.PN.maxLength()));
        }
        return groups.toString();
    }

    private static String leavingRoomFor(String given, String family) {
        int kept = Math.min(length(withoutPadding(given)), KEPT_OF_GIVEN_NAME);
        int limit = Vr.PN.maxLength() - "^".length() - kept;
        return length(family) > limit ? cut(family, limit) : family;
    }

    private static int length(String text) {
        return text.codePointCount(0, text.length());
    }

    private static String cut(String text, int limit) {
        boolean tooLong = text.length() > limit && length(text) > limit;
        return withoutPadding(tooLong ? text.substring(0, text.offsetByCodePoints(0, limit)) : text);
    }

    static String withoutPadding(String text) {
        int end = text.length();
        while (end > 0 && (text.charAt(end - 1) == ' ' || text.charAt(end - 1) == 0)) {
            end--;
        }
        return text.substring(0, end);
    }
}
