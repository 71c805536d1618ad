package org.gantryris.outbox;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.net.URI;
import java.util.List;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.audit.Action;
import org.gantryris.audit.Audit;
import org.gantryris.common.Refusal;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Keeps the subscribers. They count as set-up, so that a change without any costs no statement. */
@ApplicationScoped
public class Subscribers {
    private static final int MOST = 100;

    private volatile @Nullable Snapshot snapshot;

    private final Sql sql;
    private final SiteStore sites;
    private final Audit audit;
    private final Queues queues;

    @Inject
    public Subscribers(Sql sql, SiteStore sites, Audit audit, Queues queues) {
        this.sql = sql;
        this.sites = sites;
        this.audit = audit;
        this.queues = queues;
    }

    private record Snapshot(Site site, List<Subscriber> all) {}

    /** As they are with this very copy of the set-up. */
    @SuppressWarnings("ReferenceEquality")
    public List<Subscriber> of(Site site) {
        Snapshot held = snapshot;
        if (held == null || held.site() != site) {
            held = new Snapshot(site, load());
            snapshot = held;
        }
        return held.all();
    }

    @Needs(Permission.ADMINISTER)
    public List<Subscriber> list() {
        return load();
    }

    /** Adds one whose key is 0, and returns the key. */
    @Atomic
    @Needs(Permission.ADMINISTER)
    public long save(Subscriber subscriber) {
        sites.raiseVersion();
        if (subscriber.id() == 0 && load().size() >= MOST) {
            throw Refusal.conflict(
                    "too-many-subscriptions", "There are %s subscriptions already; delete one first", MOST);
        }
        long id = sql.number(
                """
        insert into subscription values (coalesce(nullif(?::bigint, 0), nextval('subscription_id_seq')), ?, ?, ?, ?, ?, ?, ?, ?::timestamptz)
        on conflict (id) do update set (owner, reason, criteria, endpoint, payload, headers, active, ends_at) = (excluded.owner,
            excluded.reason, excluded.criteria, excluded.endpoint, excluded.payload, excluded.headers, excluded.active, excluded.ends_at)
        returning id""",
                subscriber.id(),
                subscriber.owner(),
                subscriber.reason(),
                subscriber.criteria(),
                subscriber.endpoint(),
                subscriber.payload(),
                subscriber.headers().toArray(String[]::new),
                subscriber.active(),
                subscriber.end());
        audit.record(
                Action.SET_UP_CHANGED,
                "subscription %s to %s at %s%s"
                        .formatted(
                                id,
                                subscriber.criteria(),
                                URI.create(subscriber.endpoint()).getAuthority(),
                                subscriber.active() ? "" : ", off"));
        return id;
    }

    /** With what it has not been sent yet. */
    @Atomic
    @Needs(Permission.ADMINISTER)
    public void remove(Subscriber subscriber) {
        sites.raiseVersion();
        sql.update("delete from subscription where id = ?", subscriber.id());
        queues.skipAll(subscriber.queue());
        audit.record(Action.SET_UP_CHANGED, "subscription " + subscriber.id() + " removed");
    }

    private List<Subscriber> load() {
        return sql.list(
                Fragment.of("select * from subscription order by id"),
                row -> new Subscriber(
                        row.number("id"),
                        row.text("owner"),
                        row.text("reason"),
                        row.text("criteria"),
                        row.text("endpoint"),
                        row.text("payload"),
                        row.texts("headers"),
                        row.flag("active"),
                        row.instantOrNull("ends_at")));
    }
}
