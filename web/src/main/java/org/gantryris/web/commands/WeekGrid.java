package org.gantryris.web.commands;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.schedule.Interval;
import org.gantryris.schedule.VisitSlots;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;

/** Lays out a week of free times, by day and hour, with what the patient has booked already. */
@ApplicationScoped
public class WeekGrid {
    static final int DAYS = 7;
    private static final int FIRST_HOUR = 7;
    private static final int LAST_HOUR = 18;
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("EEE d MMM", Locale.ENGLISH);

    @Inject
    private Show show;

    @Inject
    private VisitSlots slots;

    @Inject
    private StepViews views;

    /** One for each half hour of the working day, one before it and one after. */
    List<VisitSlots.VisitSlot> free(List<StepView> exams, LocalDate first, String station) {
        Interval ahead = Interval.of(Instant.now(), Duration.ofDays(36_500));
        List<Interval> windows = new ArrayList<>();
        for (LocalDate day : first.datesUntil(first.plusDays(DAYS)).toList()) {
            List<Instant> edges = IntStream.concat(
                            IntStream.of(0),
                            IntStream.concat(
                                    IntStream.rangeClosed(2 * FIRST_HOUR, 2 * LAST_HOUR + 2), IntStream.of(48)))
                    .mapToObj(half -> day.atStartOfDay()
                            .plusMinutes(30L * half)
                            .atZone(show.getSite().zone())
                            .toInstant())
                    .toList();
            IntStream.range(1, edges.size())
                    .mapToObj(i -> new Interval(edges.get(i - 1), edges.get(i)))
                    .filter(ahead::overlaps)
                    .map(ahead::shared)
                    .forEach(windows::add);
        }
        return slots.firstOfEach(
                exams.stream().map(StepView::id).toList(), windows, station.isEmpty() ? null : station);
    }

    /** Rows in which the whole week has nothing are left out. */
    Form.Grid layOut(
            Form form,
            List<StepView> exams,
            LocalDate first,
            List<VisitSlots.VisitSlot> free,
            Consumer<VisitSlots.VisitSlot> book) {
        SortedMap<Integer, List<Form.Cell>> rows = new TreeMap<>();
        Function<Instant, Form.Cell> cellAt = time -> rows.computeIfAbsent(
                        Math.max(
                                FIRST_HOUR - 1,
                                Math.min(
                                        LAST_HOUR + 1,
                                        time.atZone(show.getSite().zone()).getHour())),
                        hour -> Stream.generate(() -> new Form.Cell(new ArrayList<>(), new ArrayList<>()))
                                .limit(DAYS)
                                .toList())
                .get((int) ChronoUnit.DAYS.between(first, show.getSite().day(time)));
        free.forEach(visit -> cellAt.apply(visit.start())
                .choices()
                .add(form.choice(
                        show.time(visit.start()), describe(visit), Form.Place.GRID, () -> book.accept(visit))));
        Interval week = Interval.ofDays(first, DAYS, show.getSite().zone());
        for (StepView step : views.ofPatient(exams.get(0).patient().id(), week.start(), week.end())) {
            boolean own = exams.stream()
                    .anyMatch(exam -> exam.procedure().id() == step.procedure().id());
            if (step.status().isWaiting() && (step.reserved() || !own)) {
                cellAt.apply(requireNonNull(step.start()))
                        .notes()
                        .add((own ? "Now " : "Has ") + show.time(step.start()) + (own ? "" : " " + step.description()));
            }
        }
        return new Form.Grid(
                first.datesUntil(first.plusDays(DAYS)).map(DAY::format).toList(),
                rows.entrySet().stream()
                        .map(row -> new Form.GridRow(
                                row.getKey() < FIRST_HOUR
                                        ? "Early"
                                        : row.getKey() > LAST_HOUR ? "Evening" : row.getKey() + ":00",
                                row.getValue()))
                        .toList());
    }

    private String describe(VisitSlots.VisitSlot visit) {
        return DAY.format(show.getSite().day(visit.start())) + " "
                + visit.exams().stream()
                        .flatMap(exam -> exam.slot().steps().stream())
                        .map(place ->
                                show.time(place.start()) + " " + show.getSite().stationName(place.station()))
                        .collect(Collectors.joining(", then "));
    }
}
