package org.gantryris.dicom.wire.net;

import java.util.List;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;

/** Ends a request with a status other than success. The message goes to the peer as the error comment. */
public final class DimseException extends Exception {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final transient DataSet details = new DataSet();
    private transient DataSet dataSet = new DataSet();

    /** The comment is sent as ASCII, cut to 64 characters. */
    public DimseException(int status, String comment) {
        super(comment);
        if (status >>> 16 != 0 || Status.isPending(status)) {
            throw new IllegalArgumentException("Not a final status: " + Integer.toHexString(status));
        }
        this.status = status;
    }

    public int status() {
        return status;
    }

    /** Sets (0000,0903). */
    public DimseException withErrorId(int errorId) {
        details.setInt(Tag.ERROR_ID, errorId);
        return this;
    }

    /** Sets (0000,0901). */
    public DimseException withOffendingElements(List<Integer> tags) {
        details.setTags(Tag.OFFENDING_ELEMENT, tags);
        return this;
    }

    /** Sets (0000,1005). */
    public DimseException withAttributeIdentifiers(List<Integer> tags) {
        details.setTags(Tag.ATTRIBUTE_IDENTIFIER_LIST, tags);
        return this;
    }

    /** Sent with the response of an N-service; the C-services allow none. */
    public DimseException withDataSet(DataSet offending) {
        dataSet = offending;
        return this;
    }

    /** The response that this exception stands for. */
    public Response toResponse() {
        String comment = Vr.LO.makeValid(SpecificCharacterSet.ASCII.fit(String.valueOf(getMessage())));
        return new Response(status, null, dataSet, details.copy().setString(Tag.ERROR_COMMENT, comment));
    }
}
