package org.gantryris.node;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Map;
import java.util.TreeMap;
import org.gantryris.store.Sql;

/** Whether this node can do its work. */
@ApplicationScoped
public class Health {
    private final Sql sql;
    private final jakarta.enterprise.inject.Instance<Listener> listeners;

    @Inject
    public Health(Sql sql, jakarta.enterprise.inject.Instance<Listener> listeners) {
        this.sql = sql;
        this.listeners = listeners;
    }

    /** Each part by name, with whether it works. */
    public Map<String, Boolean> check() {
        Map<String, Boolean> parts = new TreeMap<>();
        parts.put("database", databaseWorks());
        listeners.forEach(listener -> parts.put(listener.name(), listener.isListening()));
        return parts;
    }

    private boolean databaseWorks() {
        try {
            // A user exists once the start is through.
            return sql.number("select count(*) from app_user where not pg_is_in_recovery()") > 0;
        } catch (jakarta.persistence.PersistenceException e) {
            return false;
        }
    }
}
