package org.gantryris.dicom.wire.data;

import org.jspecify.annotations.Nullable;

/** The value representations of PS3.5 table 6.2-1. */
public enum Vr {
    AE(16, 0),
    AS(4, 0),
    AT(0, 4),
    CS(16, 0),
    DA(8, 0),
    DS(16, 0),
    DT(26, 0),
    FD(0, 8),
    FL(0, 4),
    IS(12, 0),
    LO(64, 0),
    LT(10240, 0),
    OB(0, 1),
    OD(0, 8),
    OF(0, 4),
    OL(0, 4),
    OV(0, 8),
    OW(0, 2),
    PN(64, 0),
    SH(16, 0),
    SL(0, 4),
    SQ(0, 0),
    SS(0, 2),
    ST(1024, 0),
    SV(0, 8),
    TM(14, 0),
    UC(Integer.MAX_VALUE, 0),
    UI(64, 0),
    UL(0, 4),
    UN(0, 1),
    UR(Integer.MAX_VALUE, 0),
    US(0, 2),
    UT(Integer.MAX_VALUE, 0),
    UV(0, 8);

    private static final @Nullable Vr[] BY_LETTERS = new Vr[26 * 26];

    static {
        for (Vr vr : values()) {
            BY_LETTERS[(vr.name().charAt(0) - 'A') * 26 + vr.name().charAt(1) - 'A'] = vr;
        }
    }

    private final int maxLength;
    private final int width;

    Vr(int maxLength, int width) {
        this.maxLength = maxLength;
        this.width = width;
    }

    static @Nullable Vr of(int first, int second) {
        boolean letters = first >= 'A' && first <= 'Z' && second >= 'A' && second <= 'Z';
        return letters ? BY_LETTERS[(first - 'A') * 26 + second - 'A'] : null;
    }

    /** The most characters in one value (in one component group for PN); 0 if the VR is not text. */
    public int maxLength() {
        return maxLength;
    }

    public boolean isText() {
        return maxLength > 0;
    }

    /** Whether Specific Character Set applies; other text is ASCII. */
    public boolean usesCharacterSet() {
        return switch (this) {
            case LO, LT, PN, SH, ST, UC, UT -> true;
            default -> false;
        };
    }

    /** Whether this is text in which a backslash separates values. */
    public boolean isDelimited() {
        return isText() && this != LT && this != ST && this != UT && this != UR;
    }

    /**
     * Makes one value fit to send: cuts it to the limit, replaces forbidden control characters by a space and a
     * forbidden backslash by a slash, and brings CS and AE into their repertoires. The syntax of dates, times, numbers
     * and UIDs is the caller's business. Transliteration can lengthen a text, so do that first.
     */
    public String makeValid(String value) {
        return ValidText.of(this, value);
    }

    /** Bytes in one binary value; 0 for text and sequences. */
    int width() {
        return width;
    }

    /** Whether the value is a run of bytes or words with no meaning here. */
    boolean isOpaque() {
        return this == UN || name().charAt(0) == 'O';
    }

    boolean hasLongLength() {
        return isOpaque() || this == SQ || this == SV || this == UV || maxLength == Integer.MAX_VALUE;
    }
}
