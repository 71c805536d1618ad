package org.gantryris.dicom.wire.net;

import java.util.HexFormat;

/** DIMSE status codes (PS3.7 annex C, PS3.4). */
public final class Status {
    public static final int SUCCESS = 0x0000;
    public static final int OPTIONAL_ATTRIBUTES_NOT_SUPPORTED = 0x0001;
    public static final int NO_SUCH_ATTRIBUTE = 0x0105;
    public static final int INVALID_ATTRIBUTE_VALUE = 0x0106;
    public static final int ATTRIBUTE_LIST_ERROR = 0x0107;
    public static final int PROCESSING_FAILURE = 0x0110;
    public static final int DUPLICATE_SOP_INSTANCE = 0x0111;
    public static final int NO_SUCH_SOP_INSTANCE = 0x0112;
    public static final int NO_SUCH_EVENT_TYPE = 0x0113;
    public static final int INVALID_ARGUMENT_VALUE = 0x0115;
    public static final int ATTRIBUTE_VALUE_OUT_OF_RANGE = 0x0116;
    public static final int INVALID_SOP_INSTANCE = 0x0117;
    public static final int NO_SUCH_SOP_CLASS = 0x0118;
    public static final int CLASS_INSTANCE_CONFLICT = 0x0119;
    public static final int MISSING_ATTRIBUTE = 0x0120;
    public static final int MISSING_ATTRIBUTE_VALUE = 0x0121;
    public static final int SOP_CLASS_NOT_SUPPORTED = 0x0122;
    public static final int NO_SUCH_ACTION = 0x0123;
    public static final int NOT_AUTHORIZED = 0x0124;
    public static final int UNRECOGNIZED_OPERATION = 0x0211;
    public static final int RESOURCE_LIMITATION = 0x0213;
    public static final int OUT_OF_RESOURCES = 0xA700;
    public static final int IDENTIFIER_DOES_NOT_MATCH_SOP_CLASS = 0xA900;
    public static final int CANNOT_UNDERSTAND = 0xC000;
    public static final int UNABLE_TO_PROCESS = 0xC001;
    public static final int CANCEL = 0xFE00;
    public static final int PENDING = 0xFF00;
    public static final int PENDING_OPTIONAL_KEYS_NOT_SUPPORTED = 0xFF01;

    /** With {@link #PROCESSING_FAILURE}: the performed step may no longer be updated. */
    public static final int ERROR_ID_FINAL_STATE = 0xA710;

    private Status() {}

    /** Whether the peer only lacks resources for now. */
    public static boolean isTransient(int status) {
        return status == RESOURCE_LIMITATION || status >>> 8 == OUT_OF_RESOURCES >>> 8;
    }

    public static boolean isPending(int status) {
        return status == PENDING || status == PENDING_OPTIONAL_KEYS_NOT_SUPPORTED;
    }

    public static boolean isWarning(int status) {
        return status == OPTIONAL_ATTRIBUTES_NOT_SUPPORTED
                || status == ATTRIBUTE_LIST_ERROR
                || status == ATTRIBUTE_VALUE_OUT_OF_RANGE
                || status >>> 12 == 0xB;
    }

    /** As in {@code A700}. */
    public static String toString(int status) {
        return HexFormat.of().withUpperCase().toHexDigits((short) status);
    }
}
