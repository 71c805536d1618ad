package org.gantryris.dicom.wire.data;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Converts binary numbers and tags to and from text, and between byte orders. */
final class BinaryValues {
    private BinaryValues() {}

    static List<String> format(Vr vr, byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        List<String> values = new ArrayList<>();
        while (in.hasRemaining()) {
            values.add(
                    switch (vr) {
                        case US -> Integer.toString(in.getChar());
                        case SS -> Integer.toString(in.getShort());
                        case UL -> Integer.toUnsignedString(in.getInt());
                        case SL -> Integer.toString(in.getInt());
                        case UV -> Long.toUnsignedString(in.getLong());
                        case SV -> Long.toString(in.getLong());
                        case FL -> Float.toString(in.getFloat());
                        case FD -> Double.toString(in.getDouble());
                        case AT -> Tag.toHex(Integer.rotateLeft(in.getInt(), 16));
                        default -> throw new IllegalArgumentException(vr + " does not hold numbers");
                    });
        }
        return values;
    }

    static byte[] parse(int tag, Vr vr, List<String> values) {
        ByteBuffer out = ByteBuffer.allocate(values.size() * vr.width()).order(ByteOrder.LITTLE_ENDIAN);
        try {
            for (String value : values) {
                switch (vr) {
                    case US -> out.putShort(unsignedShort(value));
                    case SS -> out.putShort(Short.parseShort(value));
                    case UL -> out.putInt(Integer.parseUnsignedInt(value));
                    case SL -> out.putInt(Integer.parseInt(value));
                    case UV -> out.putLong(Long.parseUnsignedLong(value));
                    case SV -> out.putLong(Long.parseLong(value));
                    case FL -> out.putFloat(Float.parseFloat(value));
                    case FD -> out.putDouble(Double.parseDouble(value));
                    case AT -> out.putInt(Integer.rotateLeft(Integer.parseUnsignedInt(value, 16), 16));
                    default -> throw new NumberFormatException();
                }
            }
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("Value of " + Dictionary.describe(tag) + " does not suit VR " + vr, e);
        }
        return out.array();
    }

    private static short unsignedShort(String value) {
        int number = Integer.parseInt(value);
        if (number >>> 16 != 0) {
            throw new NumberFormatException();
        }
        return (short) number;
    }

    /** A copy in the other byte order. A tag is two 16-bit numbers. */
    static byte[] swapped(Vr vr, byte[] bytes) {
        int mask = (vr == Vr.AT ? 2 : vr.width()) - 1;
        byte[] result = new byte[bytes.length];
        for (int i = 0; i < bytes.length; i++) {
            result[i] = bytes[i ^ mask];
        }
        return result;
    }
}
