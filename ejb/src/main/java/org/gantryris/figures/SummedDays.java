package org.gantryris.figures;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.schedule.Interval;
import org.gantryris.site.Site;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Keeps the sums of past days, and reads them where nothing has changed since. A figure is therefore never stale. */
@ApplicationScoped
public class SummedDays {
    /** Older days are added up when somebody asks. */
    public static final int YEARS_KEPT = 10;

    /** A day more than the database's triggers leave out. */
    private static final String SETTLED = "day_end < now() - interval '2 days'";

    private static final String SUMMED =
            "exists (select from summed_day s where s.day_start = days.day_start and s.day_end = days.day_end)";

    private final Sql sql;

    @Inject
    public SummedDays(Sql sql) {
        this.sql = sql;
    }

    /** Begins a query, which can then read the period's {@code days} and their {@code sums}. */
    static Fragment sums(DaySum kind, Days days, String modality) {
        return days.table()
                .within("with days as (", "),")
                .then(
                        """
            known as materialized (
                select *, %s and not exists (select from changed_time where at >= day_start and at < day_end) as kept from days),
            sums as (select * from (
                select * from %s where day_start = any(array(select day_start from known where kept)) union all %s) every
                where ? in ('', modality))""".formatted(SUMMED, kind.table(), kind.afresh("(select * from known where not kept)")),
                        modality);
    }

    /** The days that lack their sums, the newest first. */
    public List<Interval> due(Site site) {
        Fragment span = Fragment.of(
                "select greatest(min(start_at), now() - make_interval(years => ?)) as first, now() as last from scheduled_step having min(start_at) < now()",
                YEARS_KEPT);
        return sql.first(
                        span,
                        row -> new Days(site.day(row.instant("first")), site.day(row.instant("last")), site.zone()))
                .map(days -> sql.list(
                        days.table()
                                .within(
                                        "select day_start, day_end from (",
                                        ") days where " + SETTLED + " and not " + SUMMED + " order by 1 desc"),
                        row -> new Interval(row.instant("day_start"), row.instant("day_end"))))
                .orElse(List.of());
    }

    public boolean hasChanges() {
        return !sql.numbers("select 1 from changed_time limit 1").isEmpty();
    }

    @Atomic
    public void forgetChanged() {
        keepOtherNodesOut();
        sql.update("""
            with changed as (delete from changed_time returning at)
            delete from summed_day using changed where day_start > at - interval '2 days' and day_start <= at and day_end > at""");
    }

    @Atomic
    public void sum(Interval day) {
        keepOtherNodesOut();
        // Those of another time zone, or of another node that was quicker.
        sql.update(
                "delete from summed_day where day_start > ?::timestamptz - interval '2 days' and day_start < ? and day_end > ?",
                day.start(),
                day.end(),
                day.start());
        sql.update("insert into summed_day values (?, ?)", day.start(), day.end());
        for (DaySum kind : DaySum.values()) {
            sql.update(
                    "insert into " + kind.table() + " " + kind.afresh("(select * from summed_day where day_start = ?)"),
                    day.start());
        }
    }

    /** Else one could take a note of change away while another stores the sums from before it. Readers do not wait. */
    private void keepOtherNodesOut() {
        sql.update("lock table summed_day in share row exclusive mode");
    }
}
