package org.gantryris.inbox;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;

/** Hands a stored message to the adapter of its protocol. */
@ApplicationScoped
public class Replays implements Replay {
    private final Inbox inbox;
    private final jakarta.enterprise.inject.Instance<MessageAdapter> adapters;

    @Inject
    public Replays(Inbox inbox, jakarta.enterprise.inject.Instance<MessageAdapter> adapters) {
        this.inbox = inbox;
        this.adapters = adapters;
    }

    @Override
    public Outcome applyAgain(long messageId, Trusted trusted) {
        Inbox.Stored message = inbox.toApplyAgain(messageId);
        return adapter(message).applyAgain(message, trusted, List.of());
    }

    @Override
    public Outcome link(long messageId, List<Long> procedureIds) {
        Inbox.Stored message = inbox.toApplyAgain(messageId);
        return adapter(message).applyAgain(message, Trusted.NEITHER, procedureIds);
    }

    @Override
    public void resume() {
        adapters.forEach(MessageAdapter::resume);
    }

    @Override
    public Optional<Person> personIn(long messageId) {
        Inbox.Stored message = inbox.stored(messageId);
        return adapter(message).personIn(message);
    }

    private MessageAdapter adapter(Inbox.Stored message) {
        return adapters.stream()
                .filter(adapter -> adapter.reads(message))
                .findFirst()
                .orElseThrow();
    }
}
