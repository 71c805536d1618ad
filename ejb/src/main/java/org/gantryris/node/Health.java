package org.gantryris.node;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.gantryris.store.Failures;
import org.gantryris.store.Sql;

/** Whether this node can do its work. */
@ApplicationScoped
public class Health {
    public static final String DATABASE = "database";

    /** A new file shows a full disk, which a row that still fits in its page would not. Without the right, the commit alone is tried. */
    private static final String COMMIT = """
            do $$ begin
                perform pg_current_xact_id();
                if has_database_privilege(current_database(), 'temp') then
                    create temp table health on commit drop as select 1 as works;
                end if;
            end $$""";

    /** Anybody may ask, and must not make the database write at will. */
    private static final Duration TRUSTED_FOR = Duration.ofSeconds(1);

    private final Sql sql;
    private final jakarta.enterprise.inject.Instance<Listener> listeners;
    private volatile long committedAt = System.nanoTime() - TRUSTED_FOR.toNanos();

    @Inject
    public Health(Sql sql, jakarta.enterprise.inject.Instance<Listener> listeners) {
        this.sql = sql;
        this.listeners = listeners;
    }

    /** Each part by name, with what is wrong with it, or an empty text. */
    public Map<String, String> troubles() {
        Map<String, String> parts = new TreeMap<>();
        parts.put(DATABASE, databaseTrouble());
        listeners.forEach(listener -> parts.put(
                listener.name(), listener.isListening() ? "" : "The " + listener.name() + " port is not open"));
        return parts;
    }

    private String databaseTrouble() {
        try {
            // A user exists once the start is through.
            if (sql.number("select count(*) from app_user") == 0) {
                return "Gantry is starting";
            }
            if (System.nanoTime() - committedAt >= TRUSTED_FOR.toNanos()) {
                sql.update(COMMIT);
                committedAt = System.nanoTime();
            }
            return "";
        } catch (jakarta.persistence.PersistenceException e) {
            return Failures.cause(e).orElse("The database cannot commit (SQL state " + Failures.sqlState(e) + ")");
        }
    }
}
