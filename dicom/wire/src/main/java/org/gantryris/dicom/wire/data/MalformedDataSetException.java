package org.gantryris.dicom.wire.data;

/** A data set cannot be read, or is over a limit. The message names tags, never a patient's values. */
public final class MalformedDataSetException extends Exception {
    private static final long serialVersionUID = 1L;

    private boolean beyondLimits;

    public MalformedDataSetException(String message) {
        super(message);
    }

    static MalformedDataSetException beyondLimits(String message) {
        MalformedDataSetException refusal = new MalformedDataSetException(message);
        refusal.beyondLimits = true;
        return refusal;
    }

    /** Whether it may be sound, and is only more than the reader accepts. */
    public boolean isBeyondLimits() {
        return beyondLimits;
    }
}
