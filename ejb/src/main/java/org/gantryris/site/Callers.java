package org.gantryris.site;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.PersistenceException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Logger;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.site.file.Section;
import org.gantryris.store.Atomic;
import org.gantryris.store.Failures;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Who has called over DICOM, admitted or not. */
@ApplicationScoped
public class Callers {
    /** Anybody on the network can make up AE titles, so only the latest unknown ones are kept. */
    private static final int UNKNOWN_KEPT = 1000;

    private final Sql sql;
    private final SiteStore sites;
    private final Clock clock;
    private final Map<String, Call> unwritten = new ConcurrentHashMap<>();

    @Inject
    public Callers(Sql sql, SiteStore sites, Clock clock) {
        this.sql = sql;
        this.sites = sites;
        this.clock = clock;
    }

    private record Call(String address, String refusal, Instant at) {}

    /** The refusal says why its last call was turned away, or is empty. */
    public record Caller(
            String aeTitle, String address, Instant firstSeen, Instant lastSeen, boolean known, String refusal) {}

    /** Does not wait for the database: nothing depends on this record. */
    public void seen(String aeTitle, String address, String refusal) {
        unwritten.put(
                aeTitle.replace('\0', '\uFFFD'), new Call(address, refusal.replace('\0', '\uFFFD'), clock.instant()));
        if (unwritten.size() > UNKNOWN_KEPT) {
            write();
        }
    }

    /** Stores what this node has noted. Never throws. */
    public synchronized void write() {
        // In one order, so that two nodes do not wait for each other.
        List<String> titles = unwritten.keySet().stream().sorted().toList();
        List<Call> calls = titles.stream().map(unwritten::remove).toList();
        if (titles.isEmpty()) {
            return;
        }
        try {
            sql.update(
                    """
                    insert into dicom_caller as c (ae_title, address, refusal, first_seen, last_seen)
                    select ae_title, address, refusal, at, at
                    from unnest(?::text[], ?::text[], ?::text[], ?::timestamptz[]) call (ae_title, address, refusal, at)
                    where set_config('synchronous_commit', 'off', true) is not null
                    on conflict (ae_title) do update
                    set address = excluded.address, refusal = excluded.refusal, last_seen = excluded.last_seen
                    where c.last_seen <= excluded.last_seen""",
                    titles.toArray(String[]::new),
                    calls.stream().map(Call::address).toArray(String[]::new),
                    calls.stream().map(Call::refusal).toArray(String[]::new),
                    calls.stream().map(call -> call.at().toString()).toArray(String[]::new));
        } catch (PersistenceException e) {
            Failures.log(Logger.getLogger(Callers.class.getName()), "Noting DICOM callers", e);
        }
    }

    @Needs(Permission.WATCH_INTERFACES)
    @AboutNobody
    public List<Caller> list() {
        write();
        Site site = sites.current();
        return sql.list(
                Fragment.of("select * from dicom_caller order by ae_title"),
                row -> new Caller(
                        row.text("ae_title"),
                        row.text("address"),
                        row.instant("first_seen"),
                        row.instant("last_seen"),
                        site.knownCaller(row.text("ae_title")).isPresent(),
                        row.text("refusal")));
    }

    /** Makes the caller a peer, unless it is a station or a peer already. */
    @Atomic
    @Needs(Permission.OPERATE)
    public void admit(String aeTitle, DicomPeer.Role role) {
        sites.lock();
        if (sites.current().knownCaller(aeTitle).isEmpty()) {
            sites.put(
                    Section.DICOM_PEERS,
                    Map.of("aeTitle", aeTitle, "role", role.name().toLowerCase(Locale.ROOT)));
        }
    }

    public void forgetOldUnknown() {
        sql.update("""
                delete from dicom_caller where ae_title in (
                    select ae_title from dicom_caller
                    where ae_title not in (select name from site_entry where section in ('stations', 'dicomPeers'))
                    order by last_seen desc offset ?)""", UNKNOWN_KEPT);
    }
}
