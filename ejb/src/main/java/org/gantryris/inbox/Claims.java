package org.gantryris.inbox;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.gantryris.common.Change;
import org.gantryris.common.Described;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.jspecify.annotations.Nullable;

/** Decides, fact by fact, what of the message in hand is news for one record. Without a message, everything is. */
public final class Claims {
    private final Described record;
    private final @Nullable Provenance provenance;
    private final Consumer<String> overtaken;

    Claims(Described record, @Nullable Provenance provenance, Consumer<String> overtaken) {
        this.record = record;
        this.provenance = provenance;
        this.overtaken = overtaken;
    }

    /** Whether the same sender has since said something newer about the fact. */
    public boolean isOlder(String fact) {
        return provenance != null
                && !provenance.byHand()
                && new Statements(record.statements()).hasNewer(fact, provenance);
    }

    /**
     * Returns whether the message may state the fact, and if so remembers that it has.
     *
     * @param differs whether it would change anything; only then does an older message count as overtaken
     */
    public boolean admits(String fact, boolean differs) {
        return admitted(Map.of(fact, differs)).contains(fact);
    }

    public <T> Change<T> admitted(String fact, Change<T> change, @Nullable T stored) {
        return !change.given() || admits(fact, !Objects.equals(change.value(), stored)) ? change : Change.keep();
    }

    /** The details of other owners pass. */
    public Details admitted(Details given, Details stored, Detail.Owner owner) {
        Map<String, Boolean> facts = new LinkedHashMap<>();
        given.given().stream()
                .filter(detail -> detail.owner() == owner)
                .forEach(detail -> facts.put(
                        detail.label(),
                        !detail.isAsSent() && !given.list(detail).equals(stored.list(detail))));
        Set<String> admitted = admitted(facts);
        return given.only(detail -> detail.owner() != owner || admitted.contains(detail.label()));
    }

    /** For a rule of its own that has found the message to be the older one. */
    public void overtake(String fact) {
        overtaken.accept(fact);
    }

    private Set<String> admitted(Map<String, Boolean> facts) {
        Provenance by = provenance;
        if (by == null || facts.isEmpty()) {
            return facts.keySet();
        }
        Statements statements = new Statements(record.statements());
        Set<String> admitted = new LinkedHashSet<>();
        facts.forEach((fact, differs) -> {
            if (by.byHand() || !statements.hasNewer(fact, by)) {
                admitted.add(fact);
            } else if (differs) {
                overtake(fact);
            }
        });
        statements.add(admitted, by);
        record.restate(statements.write());
        return admitted;
    }
}
