package org.gantryris.schedule;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.audit.Action;
import org.gantryris.audit.Audit;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Closes stations for a time. A closure moves no booking by itself; see {@link Displacements}. */
@ApplicationScoped
@Atomic
@Needs(Permission.BOOK)
public class Closures {
    private final Sql sql;
    private final Audit audit;
    private final SiteStore sites;
    private final StepViews views;

    @Inject
    public Closures(Sql sql, Audit audit, SiteStore sites, StepViews views) {
        this.sql = sql;
        this.audit = audit;
        this.sites = sites;
        this.views = views;
    }

    /** Returns the closure's key. */
    public long close(String aeTitle, Instant start, Instant end, String reason) {
        if (sites.current().station(aeTitle).isEmpty()) {
            throw new Refusal(Refusal.Reason.INVALID, "station", "unknown-station", "There is no station %s", aeTitle);
        }
        if (!end.isAfter(start)) {
            throw new Refusal(Refusal.Reason.INVALID, "end", "end-not-after-start", "The end must be after the start");
        }
        Refusal.requireReason("reason", reason);
        audit.record(Action.SET_UP_CHANGED, aeTitle + " closed from " + start + " to " + end);
        return sql.number(
                "insert into closure (station, start_at, end_at, reason) values (?, ?, ?, ?) returning id",
                aeTitle,
                start,
                end,
                reason.strip());
    }

    @Needs(Permission.VIEW)
    public Closure get(long id) {
        return sql.first(Fragment.of("select * from closure where id = ?", id), Closure::read)
                .orElseThrow(() -> Refusal.unknown("unknown-closure", "closure %s", id));
    }

    public void reopen(long id) {
        audit.record(Action.SET_UP_CHANGED, "closure " + id + " removed");
        if (sql.update("delete from closure where id = ?", id) == 0) {
            throw Refusal.unknown("unknown-closure", "closure %s", id);
        }
    }

    /** The steps that are still planned on the station in the closed time, by start. */
    @Needs(Permission.VIEW)
    public List<StepView> affected(long id) {
        get(id);
        return views.where(Fragment.of("""
                s.id = any(array(select e.id from closure c join scheduled_step e on e.stations = array[c.station] and e.start_at < c.end_at and e.end_at > c.start_at
                    and e.start_at > c.start_at - interval '1 day' where c.id = ? and e.status in ('SCHEDULED', 'ARRIVED'))) order by s.start_at""", id).paged(Page.first(Page.MAX_LIMIT)));
    }

    /** A new closure waits until this transaction ends, so that its list of affected steps misses no booking. */
    void holdOff() {
        sql.update("lock table closure in share mode");
    }
}
