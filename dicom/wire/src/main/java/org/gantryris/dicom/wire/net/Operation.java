package org.gantryris.dicom.wire.net;

/** The DIMSE operations, by the Command Field of their request (PS3.7 annex E). */
enum Operation {
    C_STORE(0x0001),
    C_FIND(0x0020),
    C_MOVE(0x0021),
    C_ECHO(0x0030),
    N_EVENT_REPORT(0x0100),
    N_GET(0x0110),
    N_SET(0x0120),
    N_ACTION(0x0130),
    N_CREATE(0x0140),
    N_DELETE(0x0150),
    C_CANCEL(0x0FFF),
    OTHER(-1);

    static final int RESPONSE_BIT = 0x8000;

    final int field;

    Operation(int field) {
        this.field = field;
    }

    static Operation of(int field) {
        for (Operation operation : values()) {
            if (operation.field == (field & ~RESPONSE_BIT)) {
                return operation;
            }
        }
        return OTHER;
    }

    boolean isNormalized() {
        return field >> 8 == 1;
    }

    /** Whether the request names its object as Requested rather than Affected. */
    boolean usesRequestedUids() {
        return isNormalized() && this != N_CREATE && this != N_EVENT_REPORT;
    }

    int outOfResourcesStatus() {
        return isNormalized() ? Status.RESOURCE_LIMITATION : Status.OUT_OF_RESOURCES;
    }

    int unexpectedFailureStatus() {
        return isNormalized() ? Status.PROCESSING_FAILURE : Status.UNABLE_TO_PROCESS;
    }

    int badDataSetStatus() {
        return switch (this) {
            case C_FIND, C_MOVE -> Status.IDENTIFIER_DOES_NOT_MATCH_SOP_CLASS;
            case C_STORE -> Status.CANNOT_UNDERSTAND;
            case N_CREATE, N_SET -> Status.INVALID_ATTRIBUTE_VALUE;
            case N_ACTION, N_EVENT_REPORT -> Status.INVALID_ARGUMENT_VALUE;
            default -> unexpectedFailureStatus();
        };
    }
}
