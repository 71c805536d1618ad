package org.gantryris.dicom.wire.net;

import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.jspecify.annotations.Nullable;

/**
 * A DIMSE response, to send or as received.
 *
 * @param sopInstanceUid when sending, null repeats the request's
 * @param dataSet empty for none
 * @param command further command elements; as received, the whole command
 */
public record Response(int status, @Nullable String sopInstanceUid, DataSet dataSet, DataSet command) {
    public static Response success() {
        return success(new DataSet());
    }

    public static Response success(DataSet dataSet) {
        return of(Status.SUCCESS, null, dataSet);
    }

    public static Response of(int status, @Nullable String sopInstanceUid, DataSet dataSet) {
        return new Response(status, sopInstanceUid, dataSet, new DataSet());
    }

    public boolean isSuccess() {
        return status == Status.SUCCESS;
    }

    public @Nullable String errorComment() {
        return command.getString(Tag.ERROR_COMMENT);
    }

    /** The status and the error comment, for messages. */
    public String describe() {
        String comment = errorComment();
        return "status " + Status.toString(status) + (comment == null ? "" : ": " + comment);
    }
}
