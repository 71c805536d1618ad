package org.gantryris.dicom.wire.data;

import java.nio.charset.Charset;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The graphic character sets of PS3.3 tables C.12-2 to C.12-4, with the escape sequences that designate them. */
enum GraphicSet {
    ASCII(6, "(B", "US-ASCII"),
    /** Differs from ASCII only in two glyphs, one of which is the value delimiter, so it is read as ASCII. */
    ROMAJI(14, "(J", "US-ASCII"),
    LATIN_1(100, "-A", "ISO-8859-1"),
    LATIN_2(101, "-B", "ISO-8859-2"),
    LATIN_3(109, "-C", "ISO-8859-3"),
    LATIN_4(110, "-D", "ISO-8859-4"),
    CYRILLIC(144, "-L", "ISO-8859-5"),
    ARABIC(127, "-G", "ISO-8859-6"),
    GREEK(126, "-F", "ISO-8859-7"),
    HEBREW(138, "-H", "ISO-8859-8"),
    LATIN_5(148, "-M", "ISO-8859-9"),
    LATIN_9(203, "-b", "ISO-8859-15"),
    KATAKANA(13, ")I", "JIS_X0201"),
    THAI(166, "-T", "TIS-620"),
    KANJI(87, "$B", "x-JIS0208"),
    SUPPLEMENTARY_KANJI(159, "$(D", "JIS_X0212-1990"),
    KOREAN(149, "$)C", "EUC-KR"),
    CHINESE(58, "$)A", "GB2312");

    static final char UNKNOWN = 0xFFFD;

    /** Both directions, indexed by character and by code; 0 marks a gap. */
    private static final class Tables {
        final char[] codes = new char[0x10000];
        final char[] characters = new char[0x10000];
    }

    private static final Map<GraphicSet, Tables> TABLES = new ConcurrentHashMap<>();

    final int registration;
    final String escape;
    private final String charsetName;

    GraphicSet(int registration, String escape, String charsetName) {
        this.registration = registration;
        this.escape = escape;
        this.charsetName = charsetName;
    }

    boolean isDoubleByte() {
        return escape.charAt(0) == '$';
    }

    /** Whether the set takes the bytes below 128 (G0) rather than those above (G1). */
    boolean isG0() {
        return this == ASCII || this == ROMAJI || this == KANJI || this == SUPPLEMENTARY_KANJI;
    }

    /** The one or two bytes of a character beyond ASCII, or 0 if the set lacks it. */
    int code(int codePoint) {
        return codePoint > 0xFFFF ? 0 : tables().codes[codePoint];
    }

    char character(int code) {
        char character = tables().characters[code];
        return character == 0 ? UNKNOWN : character;
    }

    private Tables tables() {
        return TABLES.computeIfAbsent(this, GraphicSet::buildTables);
    }

    /** Built by decoding alone: the JDK's encoders have one-way mappings, such as the yen sign to a backslash. */
    private Tables buildTables() {
        Charset charset = Charset.forName(charsetName);
        Tables tables = new Tables();
        int offset = isG0() ? 0x21 : 0xA1;
        for (int i = 0; i < (isDoubleByte() ? 94 * 94 : 128); i++) {
            int code = isDoubleByte() ? ((offset + i / 94) << 8) | (offset + i % 94) : 128 + i;
            byte[] bytes = isDoubleByte() ? new byte[] {(byte) (code >> 8), (byte) code} : new byte[] {(byte) code};
            char character = new String(bytes, charset).charAt(0);
            if (character != UNKNOWN && character >= 128) {
                tables.characters[code] = character;
                tables.codes[character] = (char) code;
            }
        }
        return tables;
    }
}
