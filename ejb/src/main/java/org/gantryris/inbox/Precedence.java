package org.gantryris.inbox;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.gantryris.common.Described;
import org.gantryris.common.Moment;
import org.jspecify.annotations.Nullable;

/** Follows the message that a transaction applies, so that a sender's newest fact wins, and not the latest to arrive. */
@ApplicationScoped
public class Precedence {
    private final TransactionSynchronizationRegistry transaction;

    @Inject
    public Precedence(TransactionSynchronizationRegistry transaction) {
        this.transaction = transaction;
    }

    private static final class InHand {
        private @Nullable Provenance provenance;
        private final Set<String> overtaken = new LinkedHashSet<>();
        private final Set<String> overtakenInPassing = new LinkedHashSet<>();
        private final Set<String> warnings = new LinkedHashSet<>();
    }

    public void begin(Provenance provenance) {
        inHand().provenance = provenance;
    }

    /** For the next part of a message whose orders or reports each have a time of their own. */
    public void eventAt(@Nullable Moment event) {
        InHand message = inHand();
        message.provenance = message.provenance == null ? null : message.provenance.at(event);
    }

    /** For the record that the message is about. */
    public Claims on(Described record) {
        return new Claims(record, inHand().provenance, inHand().overtaken::add);
    }

    /** For a record that it only repeats, as an order does its patient. */
    public Claims inPassing(Described record) {
        return new Claims(record, inHand().provenance, inHand().overtakenInPassing::add);
    }

    public Replay.Trusted trusted() {
        Provenance provenance = inHand().provenance;
        return provenance == null ? Replay.Trusted.NEITHER : provenance.trusted();
    }

    public boolean isByHand() {
        Provenance provenance = inHand().provenance;
        return provenance != null && provenance.byHand();
    }

    /** What the sender should know of a message that is taken. */
    public void warn(String warning) {
        inHand().warnings.add(warning);
    }

    public boolean isOvertaken() {
        return !inHand().overtaken.isEmpty();
    }

    public List<String> warnings() {
        InHand message = inHand();
        List<String> warnings = new ArrayList<>(message.warnings);
        if (!message.overtakenInPassing.isEmpty()) {
            warnings.add(0, "A newer message stands for: " + String.join(", ", message.overtakenInPassing));
        }
        if (isOvertaken()) {
            warnings.add(0, "Overtaken by a newer message, which stands for: " + String.join(", ", message.overtaken));
        }
        return warnings;
    }

    private InHand inHand() {
        if (transaction.getResource(InHand.class) instanceof InHand message) {
            return message;
        }
        InHand message = new InHand();
        transaction.putResource(InHand.class, message);
        return message;
    }
}
