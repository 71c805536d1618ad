package org.gantryris.schedule;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.function.Predicate;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.order.ScheduledStep;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Loads a {@link Diary}, in two statements. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class Diaries {
    private final Sql sql;

    @Inject
    public Diaries(Sql sql) {
        this.sql = sql;
    }

    /** With the bookings that can be in the demand's way. */
    public Diary load(Site site, Interval period, Demand demand) {
        return load(
                site,
                period,
                station -> demand.parts().stream().anyMatch(part -> part.suits(station)),
                demand.patientId());
    }

    /** With the bookings of these stations, and of the patient. */
    Diary load(Site site, Interval period, Predicate<Station> wanted, @Nullable Long patientId) {
        String[] stations =
                site.stations().stream().filter(wanted).map(Station::aeTitle).toArray(String[]::new);
        return new Diary(
                site,
                period,
                closures(period),
                sql.list(
                        Fragment.of(
                                """
                select id, patient_id, stations[1] as station, start_at, end_at from scheduled_step
                where reserved and start_at > ? and start_at < ? and end_at > ? and (stations[1] = any(?) or patient_id = ?::bigint)""",
                                period.start().minus(ScheduledStep.LONGEST),
                                period.end(),
                                period.start(),
                                stations,
                                patientId),
                        row -> new Diary.Booking(
                                row.number("id"),
                                row.number("patient_id"),
                                row.text("station"),
                                new Interval(row.instant("start_at"), row.instant("end_at")))));
    }

    /** By start. */
    public List<Closure> closures(Interval period) {
        return sql.list(
                Fragment.of(
                        "select * from closure where start_at < ? and end_at > ? order by start_at",
                        period.end(),
                        period.start()),
                Closure::read);
    }
}
