package org.gantryris.inbox;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became of a message.
 *
 * @param replies what its sender was answered, in order; none if it asked for none
 * @param trouble says what staff must hear of a message that has just been held or turned down
 */
public record Outcome(
        Kind kind,
        String reason,
        List<byte[]> replies,
        @Nullable Trouble trouble) {
    public Outcome(Kind kind, String reason, List<byte[]> replies) {
        this(kind, reason, replies, null);
    }

    /** The names are stored: add, never rename. */
    public enum Kind {
        APPLIED,
        /** Accepted, but newer facts stand where it would have changed something. */
        OVERTAKEN,
        /** Accepted, though it means nothing here. */
        IGNORED,
        /** Waits for a user, as an exception. */
        HELD,
        REFUSED,
        UNSUPPORTED,
        /** Too large to take; only its beginning is kept. */
        CUT_OFF;

        /** Whether nothing more is to be done about it. */
        public boolean isTaken() {
            return this == APPLIED || this == OVERTAKEN;
        }
    }

    /**
     * Why a message needs a person.
     *
     * @param cause the same for all messages that one sender has had turned down in one way; it names no patient
     * @param procedureIds the exams that it seems to be about
     * @param awaits it is tried again when any of these has come
     */
    public record Trouble(Content content, String cause, List<Long> procedureIds, List<Awaited> awaits) {}

    public enum Content {
        ORDER,
        REPORT,
        PATIENT
    }
}
