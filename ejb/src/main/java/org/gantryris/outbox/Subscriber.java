package org.gantryris.outbox;

import java.time.Instant;
import java.util.List;
import org.gantryris.common.AboutNobody;
import org.jspecify.annotations.Nullable;

/**
 * A system that is told over HTTP of the changes that fit its criteria.
 *
 * @param owner the user who made it
 * @param payload a media type, or empty for a bare call
 * @param headers each as "Name: value"; they may be secret
 */
@AboutNobody
public record Subscriber(
        long id,
        String owner,
        String reason,
        String criteria,
        String endpoint,
        String payload,
        List<String> headers,
        boolean active,
        @Nullable Instant end) {
    public static final String PROTOCOL = "FHIR";

    public Recipient queue() {
        return new Recipient(PROTOCOL, "Subscription-" + id);
    }

    public boolean listensAt(Instant time) {
        return active && (end == null || end.isAfter(time));
    }

    @Override
    public String toString() {
        return queue().name();
    }
}
