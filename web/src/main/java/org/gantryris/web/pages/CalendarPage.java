package org.gantryris.web.pages;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.schedule.Closure;
import org.gantryris.schedule.Diaries;
import org.gantryris.schedule.Diary;
import org.gantryris.schedule.Interval;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.gantryris.site.WeeklyHours;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;

/** A day of all stations, or a week of one. Positions are minutes on the wall clock. */
@Named
@RequestScoped
public class CalendarPage {
    private static final int MOST_STEPS = 2000;

    @Inject
    private Address address;

    @Inject
    private Show show;

    @Inject
    private StepViews views;

    @Inject
    private Diaries diaries;

    private LocalDate day;
    private List<Column> columns;

    public record Column(
            String heading,
            String link,
            String station,
            String modality,
            LocalDate day,
            List<Shade> shades,
            List<Entry> entries,
            int now) {}

    public record Shade(int from, int length, String kind, String label) {}

    /** Steps that overlap share the column's width. */
    public record Entry(StepView step, String title, int from, int lane, int lanes, boolean movable) {}

    @PostConstruct
    void load() {
        day = address.day("date");
        Site site = show.getSite();
        Optional<Station> single = site.station(address.text("station"));
        LocalDate first = single.isPresent() ? day.with(DayOfWeek.MONDAY) : day;
        Interval period = Interval.ofDays(first, getStride(), site.zone());
        List<Closure> closures = diaries.closures(period);
        List<StepView> steps = views.onStations(
                period.start(), period.end(), single.map(Station::aeTitle).orElse(null), MOST_STEPS);
        String modality = address.text("modality");
        columns = single.isPresent()
                ? first.datesUntil(first.plusDays(7))
                        .map(each -> column(show.day(each), "?date=" + each, single.get(), each, closures, steps))
                        .toList()
                : site.stations().stream()
                        .filter(station ->
                                modality.isEmpty() || station.modality().equals(modality))
                        .map(station -> column(
                                station.name(),
                                "?date=" + day + "&station=" + address.encode(station.aeTitle()),
                                station,
                                day,
                                closures,
                                steps))
                        .toList();
    }

    private Column column(
            String heading,
            String link,
            Station station,
            LocalDate date,
            List<Closure> closures,
            List<StepView> steps) {
        Interval whole = Interval.ofDays(date, 1, show.getSite().zone());
        Diary diary = new Diary(show.getSite(), whole, closures, List.of());
        List<Shade> shades = Stream.concat(
                        station.blocks().stream().flatMap(block -> diary.blocked(block).stream()),
                        diary.closed(station).stream())
                .filter(barrier -> barrier.time().overlaps(whole))
                .map(barrier -> new Shade(
                        minute(barrier.time().start(), whole),
                        minute(barrier.time().end(), whole)
                                - minute(barrier.time().start(), whole),
                        barrier.kind().name(),
                        barrier.reason()
                                .replaceFirst("^is (closed$)?", "")
                                .replaceFirst("^closed \\((.*)\\)$", "Closed: $1")
                                .replaceFirst("^reserved", "Reserved")))
                .toList();
        List<StepView> own = steps.stream()
                .filter(step ->
                        station.aeTitle().equals(step.station()) && time(step).overlaps(whole))
                .toList();
        return new Column(
                heading,
                link,
                station.aeTitle(),
                station.modality(),
                date,
                shades,
                entries(own, whole),
                date.equals(show.getToday()) ? minute(Instant.now(), whole) : -1);
    }

    private List<Entry> entries(List<StepView> steps, Interval whole) {
        List<Entry> entries = new ArrayList<>();
        for (int next = 0; next < steps.size(); ) {
            // A run of steps that overlap one another; each takes the first lane that is free.
            List<Instant> laneEnds = new ArrayList<>();
            Map<StepView, Integer> run = new LinkedHashMap<>();
            while (next < steps.size()
                    && (run.isEmpty() || time(steps.get(next)).start().isBefore(Collections.max(laneEnds)))) {
                Interval time = time(steps.get(next));
                int lane = IntStream.range(0, laneEnds.size())
                        .filter(i -> !laneEnds.get(i).isAfter(time.start()))
                        .findFirst()
                        .orElse(laneEnds.size());
                if (lane == laneEnds.size()) {
                    laneEnds.add(time.end());
                }
                laneEnds.set(lane, time.end());
                run.put(steps.get(next++), lane);
            }
            run.forEach((step, lane) -> entries.add(new Entry(
                    step,
                    show.time(step.start()) + " " + step.patient().displayName(),
                    minute(time(step).start(), whole),
                    lane,
                    laneEnds.size(),
                    step.status().isWaiting() && show.may("BOOK"))));
        }
        return entries;
    }

    private static Interval time(StepView step) {
        return new Interval(requireNonNull(step.start()), requireNonNull(step.end()));
    }

    private int minute(Instant at, Interval whole) {
        return at.isBefore(whole.start())
                ? 0
                : at.isBefore(whole.end())
                        ? LocalTime.ofInstant(at, show.getSite().zone()).toSecondOfDay() / 60
                        : WeeklyHours.MINUTES_A_DAY;
    }

    /** The days from one page to the next. */
    public int getStride() {
        return show.getSite().station(address.text("station")).isPresent() ? 7 : 1;
    }

    public LocalDate getDay() {
        return day;
    }

    public List<Column> getColumns() {
        return columns;
    }
}
