package org.gantryris.inbox;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became of a message.
 *
 * @param replies what its sender was answered, in order; none if it asked for none
 * @param hold says why a message has just been held
 */
public record Outcome(
        Kind kind,
        String reason,
        List<byte[]> replies,
        @Nullable Hold hold) {
    public Outcome(Kind kind, String reason, List<byte[]> replies) {
        this(kind, reason, replies, null);
    }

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

    /** What a held message brings, and the exams that it seems to be about. */
    public record Hold(Content content, List<Long> procedureIds) {}

    public enum Content {
        ORDER,
        REPORT
    }
}
