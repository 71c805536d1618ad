package org.gantryris.dicom.wire.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A value of Specific Character Set (0008,0005), and the means to read and write text in it. Immutable. */
public final class SpecificCharacterSet {
    /** The default repertoire, which is declared by leaving the attribute out. */
    public static final SpecificCharacterSet ASCII =
            new SpecificCharacterSet("", new Iso2022(List.of(GraphicSet.ASCII), false));

    public static final SpecificCharacterSet LATIN_1 =
            new SpecificCharacterSet("ISO_IR 100", new Iso2022(List.of(GraphicSet.LATIN_1), false));

    /** UTF-8. */
    public static final SpecificCharacterSet UNICODE = new SpecificCharacterSet("ISO_IR 192", UTF_8);

    private final String value;
    private final @Nullable Iso2022 iso2022;
    /** Serves only the sets that stand outside ISO 2022. */
    private final Charset charset;

    SpecificCharacterSet(String value, Iso2022 iso2022) {
        this.value = value;
        this.iso2022 = iso2022;
        this.charset = US_ASCII;
    }

    SpecificCharacterSet(String value, Charset charset) {
        this.value = value;
        this.iso2022 = null;
        this.charset = charset;
    }

    /**
     * Reads a value as written, such as {@code ISO 2022 IR 13\ISO 2022 IR 87}. Case, spaces, hyphens and underscores
     * do not matter; empty means ASCII.
     *
     * @throws IllegalArgumentException naming the term that is unknown or cannot be combined
     */
    public static SpecificCharacterSet parse(String value) {
        return switch (value) {
            case "" -> ASCII;
            case "ISO_IR 100" -> LATIN_1;
            case "ISO_IR 192" -> UNICODE;
            default -> CharacterSetTerms.parse(value);
        };
    }

    /** The value as the standard spells it; empty for ASCII. */
    public String value() {
        return value;
    }

    public boolean canEncode(String text) {
        return isPlainAscii(text) || text.codePoints().allMatch(repertoire());
    }

    /** Whether this set holds all text of the data set and its items, whatever they declare. */
    public boolean canEncode(DataSet dataSet) {
        for (Attribute attribute : dataSet.attributes()) {
            if (attribute.vr().usesCharacterSet() && !canEncode(attribute.text())) {
                return false;
            }
            for (DataSet item : attribute.items()) {
                if (!canEncode(item)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Whether every set holds the data set as it is: all its text is ASCII, and neither it nor an item declares a set. */
    public static boolean isPlainAscii(DataSet dataSet) {
        for (Attribute attribute : dataSet.attributes()) {
            if (attribute.tag() == Tag.SPECIFIC_CHARACTER_SET
                    || (attribute.vr().usesCharacterSet() && !isPlainAscii(attribute.text()))) {
                return false;
            }
            if (attribute.vr() == Vr.SQ && !attribute.items().stream().allMatch(SpecificCharacterSet::isPlainAscii)) {
                return false;
            }
        }
        return true;
    }

    /**
     * Keeps what this set holds, transliterates the rest to Latin letters, and puts {@code ?} for what is left. Never
     * adds a backslash, caret or equals sign.
     */
    public String fit(String text) {
        return canEncode(text) ? text : Transliteration.fit(text, repertoire());
    }

    /**
     * As {@link #fit(String)} for one person name, whose first group may hold no escape sequence (PS3.5 6.2.1.2). A
     * first group that would need one moves to the second, if that is free, and leaves its transliteration behind;
     * ideographs leave nothing, since their reading cannot be told.
     */
    public String fitName(String name) {
        String fitted = fit(name);
        if (iso2022 == null || isPlainAscii(fitted)) {
            return fitted;
        }
        List<String> groups = new ArrayList<>(List.of(fitted.split("=", -1)));
        String first = groups.get(0);
        if (first.codePoints().allMatch(iso2022::holdsWithoutEscape)) {
            return fitted;
        }
        if (groups.size() == 1) {
            groups.add("");
        }
        boolean moves = groups.get(1).isEmpty();
        if (moves) {
            groups.set(1, first);
        }
        boolean ideographs = first.codePoints().anyMatch(Character::isIdeographic);
        groups.set(0, moves && ideographs ? "" : Transliteration.fit(first, iso2022::holdsWithoutEscape));
        return String.join("=", groups);
    }

    /**
     * A copy that declares this set, with all text fitted to it. A value that fitting has changed is also {@linkplain
     * Vr#makeValid made valid}, since it may have grown; other values stay as they are.
     */
    public DataSet fit(DataSet dataSet) {
        return fitItem(dataSet).setCharacterSet(this);
    }

    /**
     * A copy in which the values of VR UN that read as text in another set are written in this one. Those of 8 bytes or fewer may
     * well be numbers, so they must read as a word.
     */
    public DataSet recodeUnknown(DataSet dataSet, SpecificCharacterSet source) {
        DataSet result = new DataSet();
        for (Attribute attribute : dataSet.attributes()) {
            String text = attribute.vr() == Vr.UN && !equals(source)
                    ? ValidText.withoutPadding(source.decode(attribute.bytes(), Vr.LO))
                    : "";
            boolean readable = text.matches(attribute.bytes().length > Long.BYTES ? "[^\\p{Cc}\uFFFD]+" : "[\\p{L} ]+");
            if (attribute.vr() == Vr.SQ) {
                result.setSequence(
                        attribute.tag(),
                        attribute.items().stream()
                                .map(item -> recodeUnknown(item, source))
                                .toList());
            } else if (readable && !isPlainAscii(text)) {
                result.setBytes(attribute.tag(), Vr.UN, encode(encode(text).length % 2 == 0 ? text : text + " "));
            } else {
                result.store(attribute);
            }
        }
        return result;
    }

    private DataSet fitItem(DataSet dataSet) {
        DataSet result = new DataSet();
        for (Attribute attribute : dataSet.attributes()) {
            Vr vr = attribute.vr();
            if (vr == Vr.SQ) {
                result.setSequence(
                        attribute.tag(),
                        attribute.items().stream().map(this::fitItem).toList());
            } else if (vr.usesCharacterSet() && !isPlainAscii(attribute.text())) {
                StringJoiner values = new StringJoiner("\\");
                for (String text : attribute.strings()) {
                    String fitted = vr == Vr.PN ? fitName(text) : fit(text);
                    values.add(fitted.equals(text) ? text : vr.makeValid(fitted));
                }
                result.setString(attribute.tag(), vr, values.toString());
            } else {
                result.store(attribute);
            }
        }
        return result.remove(Tag.SPECIFIC_CHARACTER_SET);
    }

    byte[] encode(String text) {
        if (isPlainAscii(text)) {
            return text.getBytes(ISO_8859_1);
        }
        return iso2022 == null ? fit(text).getBytes(charset) : iso2022.encode(fit(text));
    }

    String decode(byte[] bytes, Vr vr) {
        return iso2022 == null ? new String(bytes, charset) : iso2022.decode(bytes, vr);
    }

    private IntPredicate repertoire() {
        if (iso2022 != null) {
            return iso2022::holds;
        }
        if (charset.equals(UTF_8)) {
            return codePoint -> Character.getType(codePoint) != Character.SURROGATE;
        }
        CharsetEncoder encoder = charset.newEncoder();
        return codePoint -> encoder.canEncode(Character.toString(codePoint));
    }

    private static boolean isPlainAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= 128 || text.charAt(i) == Iso2022.ESC) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SpecificCharacterSet that && value.equals(that.value);
    }

    @Override
    public int hashCode() {
        return value.hashCode();
    }

    @Override
    public String toString() {
        return value.isEmpty() ? "ISO_IR 6" : value;
    }
}
