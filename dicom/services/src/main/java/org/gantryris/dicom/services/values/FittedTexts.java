package org.gantryris.dicom.services.values;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;

/** Brings text within an attribute's length. An allergy or alert goes on in further values; any other cut shows, and spares the side. */
public final class FittedTexts {
    private static final String CUT = "...";
    private static final Pattern SIDE_AT_END = Pattern.compile(", (left|right|both sides)$");
    private static final Pattern SPACES = Pattern.compile("\\s+");
    private static final Set<Vr> OF_PROSE = Set.of(Vr.SH, Vr.LO, Vr.ST, Vr.LT);

    /** Devices send these back, or compare them with their own. */
    private static final Set<Integer> NAMES = Set.of(Tag.SCHEDULED_STATION_NAME, Tag.CODING_SCHEME_DESIGNATOR);

    private FittedTexts() {}

    /** The values, each valid for the attribute's VR. */
    public static List<String> of(int tag, List<String> texts) {
        Vr vr = Dictionary.vr(tag);
        List<String> values = new ArrayList<>();
        for (String text : texts) {
            if (isWarning(tag)) {
                pieces(text, vr.maxLength()).forEach(piece -> values.add(vr.makeValid(piece)));
            } else {
                values.add(single(tag, vr, text));
            }
        }
        return values;
    }

    public static String of(int tag, String text) {
        return isWarning(tag) ? String.join("\\", of(tag, List.of(text))) : single(tag, Dictionary.vr(tag), text);
    }

    private static boolean isWarning(int tag) {
        return tag == Tag.ALLERGIES || tag == Tag.MEDICAL_ALERTS;
    }

    private static String single(int tag, Vr vr, String text) {
        boolean cutVisibly = text.length() > vr.maxLength() && OF_PROSE.contains(vr) && !NAMES.contains(tag);
        return vr.makeValid(cutVisibly ? cut(text, vr.maxLength()) : text);
    }

    private static String cut(String text, int limit) {
        if (text.codePointCount(0, text.length()) <= limit) {
            return text;
        }
        Matcher side = SIDE_AT_END.matcher(text);
        String end = CUT + (side.find() ? side.group() : "");
        return text.substring(0, text.offsetByCodePoints(0, limit - end.length())) + end;
    }

    private static List<String> pieces(String text, int limit) {
        List<String> values = new ArrayList<>();
        String rest = SPACES.matcher(text).replaceAll(" ").strip();
        while (rest.length() > limit) {
            int space = rest.lastIndexOf(' ', limit);
            int end = space > 0 ? space : Character.isLowSurrogate(rest.charAt(limit)) ? limit - 1 : limit;
            values.add(rest.substring(0, end));
            rest = rest.substring(end).strip();
        }
        values.add(rest);
        return values;
    }
}
