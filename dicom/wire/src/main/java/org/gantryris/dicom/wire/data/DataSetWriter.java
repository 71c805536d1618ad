package org.gantryris.dicom.wire.data;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Encodes one data set. */
final class DataSetWriter {
    private static final int MAX_SHORT_LENGTH = 65534;
    private static final int UNDEFINED_LENGTH = -1;

    private final TransferSyntax syntax;
    private ByteBuffer out;

    DataSetWriter(TransferSyntax syntax) {
        this.syntax = syntax;
        this.out =
                ByteBuffer.allocate(1024).order(syntax.isBigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    byte[] write(DataSet dataSet) {
        writeAttributes(dataSet, SpecificCharacterSet.ASCII);
        return Arrays.copyOf(out.array(), out.position());
    }

    private void writeAttributes(DataSet dataSet, SpecificCharacterSet inherited) {
        SpecificCharacterSet set = dataSet.characterSetWithin(inherited);
        for (Attribute attribute : dataSet.attributes()) {
            if (attribute.vr() == Vr.SQ) {
                writeSequence(attribute, set);
            } else {
                writeValue(attribute, set);
            }
        }
    }

    private void writeValue(Attribute attribute, SpecificCharacterSet set) {
        byte[] value = attribute.encode(set);
        int length = value.length + (value.length & 1);
        Vr vr = length > MAX_SHORT_LENGTH && !attribute.vr().hasLongLength() ? Vr.UN : attribute.vr();
        writeHeader(attribute.tag(), vr, length);
        reserve(length);
        out.put(syntax.isBigEndian() && vr.width() > 1 ? BinaryValues.swapped(vr, value) : value);
        if (length > value.length) {
            out.put((byte) (attribute.vr() == Vr.UI ? 0 : ' '));
        }
    }

    private void writeSequence(Attribute sequence, SpecificCharacterSet set) {
        writeHeader(sequence.tag(), Vr.SQ, UNDEFINED_LENGTH);
        int start = out.position();
        for (DataSet item : sequence.items()) {
            writeTag(Tag.ITEM);
            out.putInt(UNDEFINED_LENGTH);
            int itemStart = out.position();
            writeAttributes(item, set);
            out.putInt(itemStart - 4, out.position() - itemStart);
        }
        if (syntax.isExplicit() || Dictionary.contains(sequence.tag())) {
            out.putInt(start - 4, out.position() - start);
        } else {
            // Only its undefined length tells a reader that an unknown attribute without a VR is a sequence.
            writeTag(Tag.SEQUENCE_DELIMITATION);
            out.putInt(0);
        }
    }

    private void writeHeader(int tag, Vr vr, int length) {
        writeTag(tag);
        if (!syntax.isExplicit()) {
            out.putInt(length);
            return;
        }
        out.put((byte) vr.name().charAt(0)).put((byte) vr.name().charAt(1));
        if (vr.hasLongLength()) {
            out.putShort((short) 0).putInt(length);
        } else {
            out.putShort((short) length);
        }
    }

    /** Also makes room for the longest header. */
    private void writeTag(int tag) {
        reserve(12);
        out.putShort((short) (tag >>> 16)).putShort((short) tag);
    }

    private void reserve(int bytes) {
        if (out.remaining() < bytes) {
            out = ByteBuffer.allocate(out.capacity() * 2 + bytes)
                    .order(out.order())
                    .put(out.flip());
        }
    }
}
