package org.gantryris.dicom.wire.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One attribute of a data set. It never changes, except that a sequence's list of items is live. */
public final class Attribute {
    private static final byte[] NO_BYTES = {};

    private final int tag;
    private final Vr vr;
    private final String text;
    /** A binary value in little endian order; for private or unknown text, the bytes as they came. */
    private final byte[] bytes;

    private final @Nullable SpecificCharacterSet receivedIn;
    private final List<DataSet> items;

    private Attribute(
            int tag, Vr vr, String text, byte[] bytes, @Nullable SpecificCharacterSet receivedIn, List<DataSet> items) {
        this.tag = tag;
        this.vr = vr;
        this.text = ValidText.withoutPadding(text);
        this.bytes = bytes;
        this.receivedIn = receivedIn;
        this.items = items;
    }

    static Attribute empty(int tag, Vr vr) {
        return vr == Vr.SQ ? sequence(tag, List.of()) : binary(tag, vr, NO_BYTES);
    }

    static Attribute ofText(int tag, Vr vr, String text) {
        return new Attribute(tag, vr, text, NO_BYTES, null, List.of());
    }

    static Attribute verbatim(int tag, Vr vr, String text, byte[] bytes, SpecificCharacterSet receivedIn) {
        return new Attribute(tag, vr, text, bytes, receivedIn, List.of());
    }

    static Attribute binary(int tag, Vr vr, byte[] bytes) {
        byte[] even = bytes.length % 2 == 0 ? bytes : Arrays.copyOf(bytes, bytes.length + 1);
        return new Attribute(tag, vr, "", even, null, List.of());
    }

    static Attribute sequence(int tag, List<DataSet> items) {
        return new Attribute(tag, Vr.SQ, "", NO_BYTES, null, new ArrayList<>(items));
    }

    public int tag() {
        return tag;
    }

    public Vr vr() {
        return vr;
    }

    /** Whether the value has zero length; for a sequence, whether it has no item. */
    public boolean isEmpty() {
        return vr.isText() ? text.isEmpty() : bytes.length == 0 && items.isEmpty();
    }

    /**
     * The whole value without padding, backslashes included. Binary numbers are given in decimal and tags in
     * hexadecimal; sequences and opaque bytes give the empty string.
     */
    public String text() {
        if (vr.isText()) {
            return vr.isDelimited() ? text.trim() : text;
        }
        return String.join("\\", strings());
    }

    /** Each value without padding; none if the attribute is empty. */
    public List<String> strings() {
        if (isEmpty() || vr == Vr.SQ || vr.isOpaque()) {
            return List.of();
        }
        if (!vr.isText()) {
            return BinaryValues.format(vr, bytes);
        }
        if (!vr.isDelimited()) {
            return List.of(text);
        }
        return Arrays.stream(text.split("\\\\", -1)).map(String::trim).toList();
    }

    /** A sequence's items; none for any other VR. */
    public List<DataSet> items() {
        return items;
    }

    /** A binary value in little endian order; empty for text and sequences. */
    public byte[] bytes() {
        return vr.isText() ? NO_BYTES : bytes.clone();
    }

    /** The bytes of a value that is not a sequence, unpadded. The caller must not change them. */
    byte[] encode(SpecificCharacterSet set) {
        if (!vr.isText() || set.equals(receivedIn)) {
            return bytes;
        }
        if (receivedIn != null && (!vr.usesCharacterSet() || receivedIn.equals(SpecificCharacterSet.ASCII))) {
            return bytes;
        }
        return vr.usesCharacterSet() ? set.encode(text) : text.getBytes(ISO_8859_1);
    }

    Attribute copy() {
        return vr == Vr.SQ ? sequence(tag, items.stream().map(DataSet::copy).toList()) : this;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Attribute that
                && tag == that.tag
                && vr == that.vr
                && (vr.isText() ? text.equals(that.text) : Arrays.equals(bytes, that.bytes))
                && items.equals(that.items);
    }

    @Override
    public int hashCode() {
        return Objects.hash(tag, vr, text, items);
    }

    /** Shows the value, so keep it out of logs. */
    @Override
    public String toString() {
        String value = vr.isOpaque() ? bytes.length + " bytes" : "[" + text() + "]";
        return Dictionary.describe(tag) + " " + vr + " " + (vr == Vr.SQ ? items.toString() : value);
    }
}
