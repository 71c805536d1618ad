package org.gantryris.dicom.wire.data;

/** A data set cannot be read, or is over a limit. The message names tags, never a patient's values. */
public final class MalformedDataSetException extends Exception {
    private static final long serialVersionUID = 1L;

    public MalformedDataSetException(String message) {
        super(message);
    }
}
