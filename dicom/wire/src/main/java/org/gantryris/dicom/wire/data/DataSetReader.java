package org.gantryris.dicom.wire.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decodes one data set. Every length is checked against what is really there before anything is allocated. */
final class DataSetReader {
    private static final int UNDEFINED_LENGTH = -1;

    private final byte[] in;
    private final @Nullable SpecificCharacterSet fallback;
    private final DataSetLimits limits;
    private boolean lenient;
    private int position;
    private int elements;
    private int depth;
    private @Nullable SpecificCharacterSet assumed;

    DataSetReader(byte[] in, @Nullable SpecificCharacterSet fallback, DataSetLimits limits) {
        this.in = in;
        this.fallback = SpecificCharacterSet.ASCII.equals(fallback) ? null : fallback;
        this.limits = limits;
    }

    DataSetReader leniently() {
        lenient = true;
        return this;
    }

    DataSet read(TransferSyntax syntax) throws MalformedDataSetException {
        DataSet dataSet = readAttributes(syntax, SpecificCharacterSet.ASCII, in.length, false);
        if (assumed != null && dataSet.characterSet().equals(SpecificCharacterSet.ASCII)) {
            dataSet.setCharacterSet(assumed);
        }
        return dataSet;
    }

    private DataSet readAttributes(TransferSyntax syntax, SpecificCharacterSet inherited, int end, boolean delimited)
            throws MalformedDataSetException {
        DataSet dataSet = new DataSet();
        SpecificCharacterSet set = inherited;
        while (delimited || position < end) {
            int tag = readTag(syntax, end, delimited ? "an item" : "an attribute's header");
            if (delimited && tag == Tag.ITEM_DELIMITATION) {
                position += 4;
                break;
            }
            if (tag >>> 16 == 0xFFFE) {
                throw new MalformedDataSetException("Delimiter " + Tag.toString(tag) + " is out of place");
            }
            Attribute attribute = readAttribute(tag, syntax, set, end);
            Attribute earlier = dataSet.get(tag);
            if (lenient && (earlier != null || Tag.isPrivate(tag))) {
                continue;
            }
            if (earlier != null && !earlier.equals(attribute)) {
                throw new MalformedDataSetException(Tag.toString(tag) + " occurs twice with different values");
            }
            dataSet.store(attribute);
            if (tag == Tag.SPECIFIC_CHARACTER_SET) {
                try {
                    set = dataSet.characterSetWithin(inherited);
                } catch (IllegalArgumentException e) {
                    if (!lenient) {
                        throw new MalformedDataSetException(String.valueOf(e.getMessage()));
                    }
                    dataSet.remove(tag);
                }
            }
        }
        return dataSet;
    }

    private Attribute readAttribute(int tag, TransferSyntax syntax, SpecificCharacterSet set, int end)
            throws MalformedDataSetException {
        limits.checkElements(++elements);
        Vr vr = syntax.isExplicit() ? Vr.of(in[position], in[position + 1]) : Vr.UN;
        if (vr == null) {
            throw new MalformedDataSetException(Tag.toString(tag) + " has no valid explicit VR");
        }
        if (syntax.isExplicit()) {
            position += vr.hasLongLength() ? 4 : 2;
        }
        if (vr.hasLongLength() && end - position < 4) {
            throw new MalformedDataSetException("Data ends inside the header of " + Tag.toString(tag));
        }
        int length = vr.hasLongLength() ? read32(syntax) : read16(syntax);
        // What is inside UN is Implicit VR Little Endian, whatever surrounds it (PS3.5 6.2.2).
        TransferSyntax inner = vr == Vr.UN ? TransferSyntax.IMPLICIT_VR_LITTLE_ENDIAN : syntax;
        if (vr == Vr.UN) {
            vr = Dictionary.vr(tag);
        }
        if (vr == Vr.SQ || (vr == Vr.UN && length == UNDEFINED_LENGTH)) {
            return Attribute.sequence(tag, readItems(tag, length, inner, set, end));
        }
        if (length == UNDEFINED_LENGTH) {
            throw new MalformedDataSetException(Tag.toString(tag) + " has undefined length but is no sequence");
        }
        int valueEnd = endOf(tag, length, end);
        byte[] value = Arrays.copyOfRange(in, position, valueEnd);
        position = valueEnd;
        if (vr.isText()) {
            return text(tag, vr, value, set);
        }
        if (lenient && length % vr.width() != 0) {
            return Attribute.empty(tag, vr);
        }
        if (length % vr.width() != 0) {
            throw new MalformedDataSetException("Length " + length + " does not suit " + vr + " " + Tag.toString(tag));
        }
        return Attribute.binary(tag, vr, inner.isBigEndian() ? BinaryValues.swapped(vr, value) : value);
    }

    private List<DataSet> readItems(int tag, int length, TransferSyntax syntax, SpecificCharacterSet set, int outerEnd)
            throws MalformedDataSetException {
        limits.checkDepth(++depth);
        boolean delimited = length == UNDEFINED_LENGTH;
        int end = delimited ? outerEnd : endOf(tag, length, outerEnd);
        List<DataSet> items = new ArrayList<>();
        while (delimited || position < end) {
            int itemTag = readTag(syntax, end, "a sequence");
            int itemLength = read32(syntax);
            if (itemTag == Tag.SEQUENCE_DELIMITATION && (delimited || position == end)) {
                break;
            }
            if (itemTag != Tag.ITEM) {
                throw new MalformedDataSetException("Sequence " + Tag.toString(tag) + " holds something not an item");
            }
            limits.checkElements(++elements);
            boolean open = itemLength == UNDEFINED_LENGTH;
            items.add(readAttributes(syntax, set, open ? end : endOf(tag, itemLength, end), open));
        }
        depth--;
        return items;
    }

    private Attribute text(int tag, Vr vr, byte[] value, SpecificCharacterSet declared) {
        boolean plain = !vr.usesCharacterSet() || isPlainAscii(value);
        SpecificCharacterSet set = declared;
        if (plain) {
            set = SpecificCharacterSet.ASCII;
        } else if (declared.equals(SpecificCharacterSet.ASCII)) {
            set = fallback != null ? fallback : guess(value);
            assumed = assumed == null || assumed.equals(set) ? set : SpecificCharacterSet.UNICODE;
        }
        String text = plain ? new String(value, ISO_8859_1) : set.decode(value, vr);
        return Dictionary.contains(tag)
                ? Attribute.ofText(tag, vr, text)
                : Attribute.verbatim(tag, vr, text, value, set);
    }

    private static boolean isPlainAscii(byte[] value) {
        for (byte b : value) {
            if (b < 0 || b == Iso2022.ESC) {
                return false;
            }
        }
        return true;
    }

    private static SpecificCharacterSet guess(byte[] value) {
        boolean valid = Arrays.equals(new String(value, UTF_8).getBytes(UTF_8), value);
        return valid ? SpecificCharacterSet.UNICODE : SpecificCharacterSet.LATIN_1;
    }

    private int endOf(int tag, int length, int end) throws MalformedDataSetException {
        if (length < 0 || length > end - position) {
            throw new MalformedDataSetException(Tag.toString(tag) + " claims " + Integer.toUnsignedString(length)
                    + " bytes but " + (end - position) + " remain");
        }
        return position + length;
    }

    /** Also makes sure of the four bytes that follow every tag. */
    private int readTag(TransferSyntax syntax, int end, String inside) throws MalformedDataSetException {
        if (end - position < 8) {
            throw new MalformedDataSetException("Data ends inside " + inside + " at byte " + position);
        }
        return (read16(syntax) << 16) | read16(syntax);
    }

    private int read16(TransferSyntax syntax) {
        int first = in[position++] & 0xFF;
        int second = in[position++] & 0xFF;
        return syntax.isBigEndian() ? (first << 8) | second : (second << 8) | first;
    }

    private int read32(TransferSyntax syntax) {
        int first = read16(syntax);
        int second = read16(syntax);
        return syntax.isBigEndian() ? (first << 16) | second : (second << 16) | first;
    }
}
