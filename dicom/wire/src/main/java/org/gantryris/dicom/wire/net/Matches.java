package org.gantryris.dicom.wire.net;

import org.gantryris.dicom.wire.data.DataSet;

/** Takes the matches of one C-FIND and sends them as pending responses. Waits while the peer is not reading. */
public interface Matches {
    /**
     * Sends a match, with FF01 if an optional key was not supported and FF00 otherwise.
     *
     * @return false if the query was cancelled or the peer is gone: the match was dropped, and the service may stop
     */
    boolean add(DataSet match, boolean optionalKeysUnsupported);

    /**
     * As {@link #add(DataSet, boolean)}, but waits only a moment for a peer that is not reading. Its matches are then kept in memory;
     * if too many are, the association is aborted.
     */
    default boolean queue(DataSet match, boolean optionalKeysUnsupported) {
        return add(match, optionalKeysUnsupported);
    }

    default boolean add(DataSet match) {
        return add(match, false);
    }
}
