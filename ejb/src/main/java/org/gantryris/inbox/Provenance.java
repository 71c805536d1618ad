package org.gantryris.inbox;

import java.time.Instant;
import org.gantryris.common.Moment;
import org.jspecify.annotations.Nullable;

/**
 * Who says what a message says, and when.
 *
 * @param event when it happened, by the sender's clock; null if the message does not say
 * @param sent when the message was made
 * @param trusted a user's word on a message that contradicts the patient's record
 * @param byHand whether a user wants it applied although it is overtaken
 */
public record Provenance(
        String sender,
        @Nullable Moment event,
        @Nullable Moment sent,
        Instant arrived,
        Replay.Trusted trusted,
        boolean byHand) {
    Provenance at(@Nullable Moment other) {
        return new Provenance(sender, other, sent, arrived, trusted, byHand);
    }
}
