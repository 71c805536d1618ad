package org.gantryris.inbox;

import java.util.List;
import java.util.Optional;

/** Reads the stored messages of one protocol. Each adapter supplies its own as a bean. */
public interface MessageAdapter {
    boolean reads(Inbox.Stored message);

    /** The links are the procedures that a user has chosen for reports that match none. */
    Outcome applyAgain(Inbox.Stored message, Replay.Trusted trusted, List<Long> links);

    Optional<Replay.Person> personIn(Inbox.Stored message);

    /** Applies those of its messages whose wait is over. */
    default void resume() {}
}
