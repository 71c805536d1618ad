package org.gantryris.dicom.wire.net.pdu;

/** The peer broke the upper layer protocol. */
public final class MalformedPduException extends Exception {
    private static final long serialVersionUID = 1L;

    private final int abortReason;

    public MalformedPduException(String message) {
        this(Pdu.Abort.INVALID_PARAMETER, message);
    }

    public MalformedPduException(int abortReason, String message) {
        super(message);
        this.abortReason = abortReason;
    }

    /** The reason to give in A-ABORT. */
    public int abortReason() {
        return abortReason;
    }
}
