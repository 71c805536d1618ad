package org.gantryris.dicom.wire.data;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The part of the data dictionary (PS3.6, PS3.7) that workflow services use. */
public final class Dictionary {
    private record Entry(Vr vr, String keyword) {}

    private static final Map<Integer, Entry> BY_TAG = new HashMap<>();
    private static final Map<String, Integer> BY_KEYWORD = new HashMap<>();

    static {
        try (InputStream in = Objects.requireNonNull(Dictionary.class.getResourceAsStream("dictionary.txt"))) {
            new String(in.readAllBytes(), US_ASCII).lines().forEach(line -> {
                int tag = HexFormat.fromHexDigits(line, 0, 8);
                String keyword = line.substring(12);
                BY_TAG.put(tag, new Entry(Vr.valueOf(line.substring(9, 11)), keyword));
                BY_KEYWORD.put(keyword, tag);
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Dictionary() {}

    public static boolean contains(int tag) {
        return BY_TAG.containsKey(tag);
    }

    /** The tag's VR: LO for a private creator, UN for any other tag that is not listed. */
    public static Vr vr(int tag) {
        Entry entry = BY_TAG.get(tag);
        if (entry != null) {
            return entry.vr();
        }
        int element = tag & 0xFFFF;
        return Tag.isPrivate(tag) && element >= 0x10 && element <= 0xFF ? Vr.LO : Vr.UN;
    }

    public static @Nullable String keyword(int tag) {
        Entry entry = BY_TAG.get(tag);
        return entry == null ? null : entry.keyword();
    }

    /** The tag that a keyword such as {@code PatientName}, or eight hexadecimal digits, stand for. */
    public static OptionalInt tag(String keywordOrHex) {
        Integer tag = BY_KEYWORD.get(keywordOrHex);
        if (tag != null) {
            return OptionalInt.of(tag);
        }
        boolean hex = keywordOrHex.length() == 8 && keywordOrHex.chars().allMatch(HexFormat::isHexDigit);
        return hex ? OptionalInt.of(HexFormat.fromHexDigits(keywordOrHex)) : OptionalInt.empty();
    }

    /** For messages, as in {@code PatientID (0010,0020)}. */
    public static String describe(int tag) {
        String keyword = keyword(tag);
        return keyword == null ? Tag.toString(tag) : keyword + " " + Tag.toString(tag);
    }
}
