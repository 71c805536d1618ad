package org.gantryris.figures;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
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
    public Figure of(Figure.Kind kind, LocalDate first, LocalDate last, String typedModality) {
        String modality = typedModality.toUpperCase(Locale.ROOT);
        if (!modality.matches("\\w{0,16}")) {
            throw new Refusal(
                    Refusal.Reason.INVALID, "modality", "invalid-modality", "\"%s\" is no modality", typedModality);
        }
        Site site = sites.current();
        Interval period = Periods.of(first, last, site);
        Days days = new Days(first, last, site.zone());
        Fragment steps = SummedDays.sums(DaySum.STEPS, days, modality);

        return switch (kind) {
            case VOLUME ->
                new Figure(
                        kind,
                        "Volume",
                        List.of("Day", "Completed steps", "Discontinued", "Planned"),
                        lines(steps.then("""
    select day::text, sum(completed), sum(discontinued), sum(planned) from sums join days using (day_start)
    group by day having sum(planned) > 0 order by days.day""")));
            case STATION_USE ->
                new Figure(
                        kind,
                        "Station use",
                        List.of("Station", "Use (%)", "Planned hours", "Open hours"),
                        use(site, period, modality, steps));
            case WAITING_TIME ->
                new Figure(
                        kind,
                        "Waiting time, from arrival to start",
                        List.of("Station", "Median (minutes)", "90th percentile", "Steps"),
                        waits(site, steps));
            case NO_SHOWS -> new Figure(kind, "No-shows", List.of("Day", "No-shows"), noShows(days, modality));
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
                        lines(SummedDays.sums(DaySum.DOSE, days, modality).then("""
    select description, round(sum(dap) / sum(with_dap), 1), round(sum(entrance) / sum(with_entrance), 1),
        round(sum(fluoroscopy) / sum(with_fluoroscopy)), sum(steps)
    from sums group by 1 order by 1""")));
            case TURNAROUND -> reports.turnaround(days, modality);
            case ACKNOWLEDGEMENT -> reports.acknowledgement(period, modality);
            case BACKLOG -> reports.backlog(modality);
        };
    }

    /** By the day on which they were recorded, unless taken back. The sum in the order keeps the plan off the primary key. */
    private List<Figure.Line> noShows(Days days, String modality) {
        return lines(days.table()
                .within("select day::text, counted from (", ") days,")
                .then("""
        lateral (select count(distinct procedure_id) as counted from history h where event = 'NO_SHOW' and at >= day_start and at < day_end
            and (? = '' or ? in (select modality from scheduled_step where procedure_id = h.procedure_id))
                and 'REOPENED' is distinct from (select event from history where procedure_id = h.procedure_id and id > h.id
                    and event in ('REOPENED', 'BOOKED', 'UNBOOKED', 'ARRIVED', 'STARTED', 'COMPLETED', 'DISCONTINUED', 'NO_SHOW')
                    order by id + 0 limit 1)) c
        where counted > 0 order by days.day""", modality, modality));
    }

    private List<Figure.Line> use(Site site, Interval period, String modality, Fragment steps) {
        Map<String, Long> planned = new HashMap<>();
        sql.list(
                        steps.then("select station, sum(minutes) as minutes from sums group by 1"),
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

    private List<Figure.Line> waits(Site site, Fragment steps) {
        return sql.list(
                steps.then(
                        "select station, string_agg(waits, '') as waits from sums where waits is not null group by 1 order by 1"),
                row -> new Durations(row.bytes("waits"))
                        .line(site.stationName(row.text("station")), ChronoUnit.MINUTES, 0));
    }

    private List<Figure.Line> lines(Fragment query) {
        return sql.list(query, Figure.Line::read);
    }
}
