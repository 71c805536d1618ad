package org.gantryris.inbox;

import java.util.List;

/**
 * What became of a message.
 *
 * @param replies what its sender was answered, in order; none if it asked for none
 */
public record Outcome(Kind kind, String reason, List<byte[]> replies) {

    /** The names are stored: add, never rename. */
    public enum Kind {
        APPLIED,
        /** Accepted, though it means nothing here. */
        IGNORED,
        /** Waits for a user, as an exception. */
        HELD,
        REFUSED,
        UNSUPPORTED,
        /** Too large to take; only its beginning is kept. */
        CUT_OFF
    }
}
