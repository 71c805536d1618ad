package org.gantryris.store;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Collects what a transaction has done, and fires it as CDI events just before the commit. Observers see the final
 * state, flushed, and what they write commits with it or not at all.
 */
@ApplicationScoped
public class Announcements {
    private final TransactionSynchronizationRegistry transaction;
    private final EntityManager entities;
    private final Sql sql;
    private final jakarta.enterprise.event.Event<Object> observers;

    @Inject
    public Announcements(
            TransactionSynchronizationRegistry transaction,
            EntityManager entities,
            Sql sql,
            jakarta.enterprise.event.Event<Object> observers) {
        this.transaction = transaction;
        this.entities = entities;
        this.sql = sql;
        this.observers = observers;
    }

    /** Fired before the first of a transaction's announcements. */
    public record Beginning() {}

    /** One transaction's announcements. */
    static final class Pending {
        private final List<Object> events = new ArrayList<>();
        private final Map<String, List<Fragment>> rows = new LinkedHashMap<>();
        private String origin = "";
    }

    /** The same twice in a row is announced once. */
    public void announce(Object event) {
        List<Object> events = pending().events;
        if (events.isEmpty() || !events.get(events.size() - 1).equals(event)) {
            events.add(event);
        }
    }

    /** For rows that nothing reads before the commit, within a use case: all of them become one statement. */
    public void insert(String into, Fragment row) {
        pending().rows.computeIfAbsent(into, table -> new ArrayList<>()).add(row);
    }

    /** Names the system whose message this transaction applies, so that it is not told its own news. */
    public void cameFrom(String origin) {
        pending().origin = origin;
    }

    /** Empty for a change that no other system's message brought. */
    public String origin() {
        return pending().origin;
    }

    /** All of this transaction's, for an observer whose message depends on what else happened. */
    public List<Object> all() {
        return List.copyOf(pending().events);
    }

    /** Returns whether the caller is the first in this transaction, and so has to {@link #fire}. */
    boolean begin() {
        boolean first = transaction.getResource(Pending.class) == null;
        if (first) {
            transaction.putResource(Pending.class, new Pending());
        }
        return first;
    }

    void fire() {
        List<Object> events = pending().events;
        if (!events.isEmpty()) {
            entities.flush();
            observers.fire(new Beginning());
        }
        // By index, as an observer may announce more.
        for (int i = 0; i < events.size(); i++) {

            observers.fire(events.get(i));
        }
        if (!pending().rows.isEmpty()) {
            sql.queue(inserts(pending().rows));
        }
        pending().rows.clear();
    }

    private static Fragment inserts(Map<String, List<Fragment>> rows) {
        List<Fragment> inserts = new ArrayList<>();
        rows.forEach((into, values) -> inserts.add(Fragment.join(", ", values)
                .within("rows" + inserts.size() + " as (insert into " + into + " values ", ")")));
        return Fragment.join(", ", inserts).within("with ", " select");
    }

    private Pending pending() {
        return (Pending) requireNonNull(transaction.getResource(Pending.class), "a change outside @Atomic");
    }
}
