package org.gantryris.inbox;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;

/** The names that a sender has for Gantry's records. Its "Patient/123" is its own, and means nothing from another sender. */
@ApplicationScoped
public class SenderKeys {
    /** The kind of a request's digest, by which its repeat is known. */
    public static final String DIGEST = "digest";

    private final Sql sql;

    @Inject
    public SenderKeys(Sql sql) {
        this.sql = sql;
    }

    public record Named(String kind, String name, long key, Instant givenAt) {}

    public Optional<Named> find(String sender, String kind, String name) {
        return sql.first(
                Fragment.of("select * from sender_key where sender = ? and kind = ? and name = ?", sender, kind, name),
                SenderKeys::read);
    }

    /** Two requests that give the same name take turns. */
    public void lock(String sender, String name) {
        sql.numbers("select 1 from pg_advisory_xact_lock(hashtext(?), hashtext(?))", sender, name);
    }

    public void put(String sender, String kind, String name, long key, boolean shown) {
        sql.update("""
        insert into sender_key as k values (?, ?, ?, ?, ?)
        on conflict (sender, kind, name) do update set own_key = excluded.own_key, shown = k.shown or excluded.shown, given_at = now()""", sender, kind, name, key, shown);
    }

    /** For a name that was given in passing to two records, and so tells neither. */
    public void forgetUnlessShown(String sender, String kind, String name) {
        sql.update(
                "update sender_key set own_key = 0 where sender = ? and kind = ? and name = ? and not shown",
                sender,
                kind,
                name);
    }

    /** The names under which the sender reads records with these keys, of whatever kind; the oldest first. */
    public List<Named> shown(String sender, Collection<Long> keys) {
        return sql.list(
                Fragment.of(
                        "select * from sender_key where sender = ? and shown and own_key = any(?) order by given_at",
                        sender,
                        keys.toArray(Long[]::new)),
                SenderKeys::read);
    }

    public void forgetDigestsOlderThan(Duration retention) {
        sql.update(
                "delete from sender_key where kind = ? and given_at < now() - make_interval(secs => ?)",
                DIGEST,
                retention.toSeconds());
    }

    private static Named read(Row row) throws SQLException {
        return new Named(row.text("kind"), row.text("name"), row.number("own_key"), row.instant("given_at"));
    }
}
