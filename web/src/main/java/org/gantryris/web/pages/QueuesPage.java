package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.List;
import org.gantryris.outbox.Queues;
import org.gantryris.outbox.Recipient;
import org.gantryris.web.faces.Address;
import org.jspecify.annotations.Nullable;

/** Each destination's queue, and the messages of one: the chosen one, or else the first with trouble. */
@Named
@RequestScoped
public class QueuesPage {
    @Inject
    private Address address;

    @Inject
    private Queues source;

    private List<Queues.Queue> queues;
    private Queues.@Nullable Queue chosen;
    private List<Queues.Message> messages;

    @PostConstruct
    void load() {
        queues = source.list();
        chosen = queues.stream()
                .filter(queue -> address.text("queue").isEmpty()
                        ? queue.parked() > 0 || queue.failure() != null
                        : key(queue).equals(address.text("queue")))
                .findFirst()
                .orElse(null);
        messages = chosen == null
                ? List.of()
                : source.messages(new Recipient(chosen.protocol(), chosen.destination()), address.page());
    }

    public boolean isHeld() {
        return source.areHeld();
    }

    public String key(Queues.Queue queue) {
        return queue.protocol() + " " + queue.destination();
    }

    public List<Queues.Queue> getQueues() {
        return queues;
    }

    public Queues.@Nullable Queue getChosen() {
        return chosen;
    }

    public List<Queues.Message> getMessages() {
        return messages;
    }
}
