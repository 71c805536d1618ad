package org.gantryris.dicom.wire.net;

import org.gantryris.dicom.wire.data.DicomFile;

/**
 * The operations of one abstract syntax; what is not overridden answers 0211. Methods run on the server's executor,
 * one at a time for each association, and may block.
 */
public interface DicomService {
    /** C-FIND. Returning ends the query with success, or FE00 if it was cancelled; throwing, with that status. */
    default void find(Request request, Matches matches) throws DimseException {
        throw unsupported("C-FIND");
    }

    default Response store(Request request) throws DimseException {
        throw unsupported("C-STORE");
    }

    /** Above 0, a C-STORE of up to so many bytes goes to {@link #storeEncoded} instead, whatever the server's own limits. */
    default int maxEncodedBytes() {
        return 0;
    }

    /** For a service that keeps the bytes as they were sent. */
    default Response storeEncoded(DicomFile object) throws DimseException {
        throw unsupported("C-STORE");
    }

    default Response create(Request request) throws DimseException {
        throw unsupported("N-CREATE");
    }

    default Response set(Request request) throws DimseException {
        throw unsupported("N-SET");
    }

    default Response get(Request request) throws DimseException {
        throw unsupported("N-GET");
    }

    default Response action(Request request) throws DimseException {
        throw unsupported("N-ACTION");
    }

    default Response delete(Request request) throws DimseException {
        throw unsupported("N-DELETE");
    }

    default Response eventReport(Request request) throws DimseException {
        throw unsupported("N-EVENT-REPORT");
    }

    private static DimseException unsupported(String operation) {
        return new DimseException(Status.UNRECOGNIZED_OPERATION, operation + " is not supported for this SOP class");
    }
}
