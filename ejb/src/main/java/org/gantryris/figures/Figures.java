package org.gantryris.figures;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Refusal;
import org.gantryris.schedule.Diaries;
import org.gantryris.schedule.Diary;
import org.gantryris.schedule.Interval;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Counts steps by their scheduled start, and doses by the start of the performed step. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class Figures {

    private static final String STEPS = " from scheduled_step s where start_at >= ? and start_at < ? ";
    private static final String STATION =
            "coalesce(performed_on, case when cardinality(stations) = 1 then stations[1] end, modality)";

    /** Sorting each station's numbers alone is quicker than sorting all rows by station. */
    private static final String WAITS = """
    select station, round(percentiles[1]::numeric), round(percentiles[2]::numeric), cardinality(waits)
    from (select %s as station, array_agg(date_part('epoch', started_at - arrived_at) / 60) as waits
        %s and started_at >= arrived_at and ? in ('', modality) group by 1) s,
    lateral (select percentile_cont(array[0.5, 0.9]) within group (order by wait) as percentiles from unnest(waits) wait) p
    order by 1""".formatted(STATION, STEPS);

    private final Sql sql;
    private final SiteStore sites;
    private final Diaries diaries;
    private final ReportFigures reports;

    @Inject
    public Figures(Sql sql, SiteStore sites, Diaries diaries, ReportFigures reports) {
        this.sql = sql;
        this.sites = sites;
        this.diaries = diaries;
        this.reports = reports;
    }

    /** Both days count. */
    public Figure of(Figure.Kind kind, LocalDate first, LocalDate last) {
        return of(kind, first, last, "");
    }

    /** Of one modality, or of all if that is empty. */
    public Figure of(Figure.Kind kind, LocalDate first, LocalDate last, String modality) {
        if (!modality.matches("\\w{0,16}")) {
            throw new Refusal(
                    Refusal.Reason.INVALID, "modality", "invalid-modality", "\"%s\" is no modality", modality);
        }
        Site site = sites.current();
        Fragment only = modality.isEmpty() ? Fragment.of("") : Fragment.of("and s.modality = ?", modality);
        Interval period = Periods.of(first, last, site);

        return switch (kind) {
            case VOLUME ->
                new Figure(
                        kind,
                        "Volume",
                        List.of("Day", "Completed steps", "Discontinued", "Planned"),
                        daily(first, last, site, """
                    count(*) filter (where status = 'COMPLETED') as completed, count(*) filter (where status = 'DISCONTINUED') as discontinued, count(*)
                    from scheduled_step s where start_at >= day_start and start_at < day_end and status <> 'CANCELLED'
                                """, only));
            case STATION_USE ->
                new Figure(
                        kind,
                        "Station use",
                        List.of("Station", "Use (%)", "Planned hours", "Open hours"),
                        use(site, period, modality));
            case WAITING_TIME ->
                new Figure(
                        kind,
                        "Waiting time, from arrival to start",
                        List.of("Station", "Median (minutes)", "90th percentile", "Steps"),
                        named(site, lines(Fragment.of(WAITS, period.start(), period.end(), modality))));
            case NO_SHOWS ->
                new Figure(
                        kind,
                        "No-shows",
                        List.of("Day", "No-shows"),
                        daily(
                                first,
                                last,
                                site,
                                "count(*) from history h where event = 'NO_SHOW' and at >= day_start and at < day_end",
                                only.within(
                                        "and exists (select from scheduled_step s where s.procedure_id = h.procedure_id ",
                                        ")")));
            case DOSE ->
                new Figure(
                        kind,
                        "Dose by procedure, mean per performed step",
                        List.of(
                                "Procedure",
                                "Dose area product (dGy·cm²)",
                                "Entrance dose (mGy)",
                                "Fluoroscopy (s)",
                                "Steps"),
                        lines(Fragment.of("""
                    select description, round(avg(dose_area_product), 1), round(avg(entrance_dose_mgy), 1), round(avg(fluoroscopy_seconds)), count(*) from (
                        select distinct p.id, r.description, p.dose_area_product, p.entrance_dose_mgy, p.fluoroscopy_seconds from performed_step p
                        join performed_link l on l.performed_id = p.id join scheduled_step s on s.id = l.step_id join requested_procedure r on r.id = s.procedure_id
                        where p.start_at >= ? and p.start_at < ? and ? in ('', s.modality) and coalesce(p.dose_area_product, p.entrance_dose_mgy, p.fluoroscopy_seconds) is not null) d
                    group by 1 order by 1""", period.start(), period.end(), modality)));
            case TURNAROUND -> reports.turnaround(period, modality);
            case ACKNOWLEDGEMENT -> reports.acknowledgement(period, modality);
            case BACKLOG -> reports.backlog(modality);
        };
    }

    /** A line for each day on which the counts find anything. A range for each day spares a change of zone for each row. */
    private List<Figure.Line> daily(LocalDate first, LocalDate last, Site site, String counts, Fragment only) {
        long[] midnights = first.datesUntil(last.plusDays(2))
                .mapToLong(day -> day.atStartOfDay(site.zone()).toEpochSecond())
                .toArray();
        return lines(Fragment.of("""
        with days as (
            select ?::date + number::integer - 1 as day, to_timestamp(midnight) as day_start, to_timestamp(lead(midnight) over (order by number)) as day_end
            from unnest(?::bigint[]) with ordinality m (midnight, number))
        select day::text, c.* from days, lateral (select %s""".formatted(counts), first, midnights)
                .then(only)
                .then("having count(*) > 0) c order by days.day"));
    }

    private List<Figure.Line> use(Site site, Interval period, String modality) {
        Map<String, Long> planned = new HashMap<>();
        sql.list(
                        Fragment.of(
                                "select " + STATION + " as station, sum(minutes) as minutes" + STEPS
                                        + "and status not in ('CANCELLED', 'NO_SHOW') group by 1",
                                period.start(),
                                period.end()),
                        row -> Map.entry(row.text("station"), row.number("minutes")))
                .forEach(sum -> planned.put(sum.getKey(), sum.getValue()));
        Diary diary = new Diary(site, period, diaries.closures(period), List.of());
        return site.stations().stream()
                .filter(station -> modality.isEmpty() || station.modality().equals(modality))
                .map(station -> {
                    long open =
                            period
                                    .without(diary.closed(station).stream()
                                            .map(Diary.Barrier::time)
                                            .toList())
                                    .stream()
                                    .mapToLong(time -> Duration.between(time.start(), time.end())
                                            .toMinutes())
                                    .sum();
                    long used = planned.getOrDefault(station.aeTitle(), 0L);
                    return new Figure.Line(
                            station.name(), Arrays.asList(ratio(100 * used, open), ratio(used, 60), ratio(open, 60)));
                })
                .toList();
    }

    private static @Nullable BigDecimal ratio(long part, long whole) {
        return whole == 0 ? null : BigDecimal.valueOf(part).divide(BigDecimal.valueOf(whole), 1, RoundingMode.HALF_UP);
    }

    private static List<Figure.Line> named(Site site, List<Figure.Line> lines) {
        return lines.stream()
                .map(line -> new Figure.Line(site.stationName(line.label()), line.values()))
                .toList();
    }

    private List<Figure.Line> lines(Fragment query) {
        return sql.list(query, Figure.Line::read);
    }
}
