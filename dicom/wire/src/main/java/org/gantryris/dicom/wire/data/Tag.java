package org.gantryris.dicom.wire.data;

import java.util.HexFormat;

/** Attribute tags, named as the standard's keywords: the group is the upper 16 bits, the element the lower. */
public final class Tag implements CommandTags, StudyTags, WorkflowTags {
    static final int ITEM = 0xFFFEE000;
    static final int ITEM_DELIMITATION = 0xFFFEE00D;
    static final int SEQUENCE_DELIMITATION = 0xFFFEE0DD;

    private Tag() {}

    public static boolean isPrivate(int tag) {
        return (tag & 0x10000) != 0;
    }

    /** As in {@code (0010,0020)}. */
    public static String toString(int tag) {
        String hex = toHex(tag);
        return "(" + hex.substring(0, 4) + "," + hex.substring(4) + ")";
    }

    /** As in {@code 00100020}. */
    public static String toHex(int tag) {
        return HexFormat.of().withUpperCase().toHexDigits(tag);
    }
}
