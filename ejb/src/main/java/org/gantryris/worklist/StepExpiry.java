package org.gantryris.worklist;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import org.gantryris.site.Site;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Steps that were never performed leave the worklist after a time, and become exceptions. */
@ApplicationScoped
public class StepExpiry {
    private final Sql sql;

    @Inject
    public StepExpiry(Sql sql) {
        this.sql = sql;
    }

    /** The worklist applies this itself, so a step leaves on time whenever the sweep runs. */
    static Fragment hasExpired(Site site) {
        int days = (int) site.settings().stepExpiry().toDays();
        return Fragment.of(
                "(s.status in ('SCHEDULED', 'ARRIVED') and s.start_at < now() - make_interval(days => ?) and s.changed_at < now() - make_interval(days => ?))",
                days,
                days);
    }

    /** Raises a case for each expired step, and closes those whose step has changed since. */
    public void sweep(Site site) {
        Fragment close = hasExpired(site).within("""
                update exception_case c set resolved_at = now(), resolved_by = 'Gantry', resolution = 'The step has changed'
                from scheduled_step s where s.id = c.step_id and c.resolved_at is null and not\s""", "");
        sql.update(close.text(), close.values().toArray());
        Fragment raise = hasExpired(site).within("""
                insert into exception_case (kind, reason, step_id)
                select 'EXPIRED_STEP', 'The step was never performed and has left the worklist', s.id from scheduled_step s
                where not exists (select from exception_case c where c.step_id = s.id and c.raised_at >= s.changed_at) and\s""", " on conflict do nothing");
        sql.update(raise.text(), raise.values().toArray());
    }
}
