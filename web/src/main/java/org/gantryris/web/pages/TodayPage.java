package org.gantryris.web.pages;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gantryris.clinical.Readiness;
import org.gantryris.order.Priority;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.schedule.Closure;
import org.gantryris.schedule.Diaries;
import org.gantryris.schedule.Interval;
import org.gantryris.web.commands.StepCommands;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;
import org.jspecify.annotations.Nullable;

/** The board: one day's steps by station. */
@Named
@RequestScoped
public class TodayPage {
    private static final int MOST_STEPS = 2000;

    @Inject
    private Address address;

    @Inject
    private Show show;

    @Inject
    private StepViews views;

    @Inject
    private StepCommands commands;

    @Inject
    private Diaries diaries;

    @Inject
    private Lists lists;

    @Inject
    private Readiness readiness;

    private LocalDate day;
    private List<Lane> lanes;
    private List<Closure> closures;
    private Map<Long, List<String>> missing;

    public record Lane(String name, String summary, List<String> closures, List<Line> lines, int folded) {}

    /** One step, with its texts ready: a busy day has many. */
    public record Line(
            StepView step,
            String time,
            Standing standing,
            String obstacle,
            String missing,
            StepCommands.@Nullable Action next) {}

    @PostConstruct
    void load() {
        day = address.day("date");
        Interval time = Interval.ofDays(day, 1, show.getSite().zone());
        closures = diaries.closures(time);
        String modality = address.text("modality");
        Map<String, List<StepView>> byStation = new LinkedHashMap<>();
        show.getSite().stations().stream()
                .filter(station -> modality.isEmpty() || station.modality().equals(modality))
                .forEach(station -> byStation.put(station.name(), new ArrayList<>()));
        // What was begun or received on another day still needs somebody's eye today.
        List<StepView> board = views.ofBoard(time.start(), time.end(), day.equals(show.getToday()), MOST_STEPS);
        missing = readiness.missing(board);
        board.stream()
                .filter(step -> modality.isEmpty() || modality.equals(step.modality()))
                .forEach(step -> byStation
                        .computeIfAbsent(show.station(step), name -> new ArrayList<>())
                        .add(step));
        lanes = byStation.entrySet().stream()
                .map(each -> lane(each.getKey(), each.getValue()))
                // Walk-ins, who have no station yet, must not be off the screen.
                .sorted(Comparator.comparing(
                        lane -> show.getSite().stationCalled(lane.name()).isPresent()))
                .toList();
    }

    /** The latest finished steps stay in view; earlier ones would push the work off the screen. */
    private Lane lane(String name, List<StepView> steps) {
        List<StepView> over = steps.stream()
                .filter(step -> !step.status().isWaiting() && step.status() != StepStatus.STARTED)
                .toList();
        int folded = address.text("all").isEmpty() && day.equals(show.getToday()) ? Math.max(0, over.size() - 2) : 0;
        List<StepView> hidden = over.subList(0, folded);
        long waiting = steps.stream()
                .filter(step -> step.status() == StepStatus.ARRIVED)
                .count();
        return new Lane(
                name,
                (waiting > 0 ? waiting + " waiting · " : "") + (steps.size() - over.size()) + " to do",
                closures.stream()
                        .filter(closure ->
                                show.getSite().stationName(closure.station()).equals(name))
                        .map(closure -> "Closed from %s until %s: %s"
                                .formatted(show.when(closure.start()), show.when(closure.end()), closure.reason()))
                        .toList(),
                steps.stream()
                        .filter(step -> !hidden.contains(step))
                        .sorted(Comparator.comparing(step -> !isUrgentWalkIn(step)))
                        .map(this::line)
                        .toList(),
                folded);
    }

    private static boolean isUrgentWalkIn(StepView step) {
        boolean isDue =
                step.status() == StepStatus.ARRIVED || (step.status() == StepStatus.SCHEDULED && !step.reserved());
        return isDue && step.procedure().priority() == Priority.STAT;
    }

    private Line line(StepView step) {
        Instant start = requireNonNull(step.start());
        StepCommands.Action next = commands.actions(step).stream()
                .limit(1)
                .filter(action -> step.status() != StepStatus.DISCONTINUED
                        && action.command().matches("arrive|start|complete"))
                .findFirst()
                .orElse(null);
        return new Line(
                step,
                show.getSite().day(start).equals(day)
                        ? show.time(start)
                        : DateTimeFormatter.ofPattern("d MMM", Locale.ENGLISH)
                                .format(show.getSite().day(start)),
                Standing.of(step, show),
                lists.getDisplaced().getOrDefault(step.id(), ""),
                step.status().isWaiting() ? String.join(" · ", missing.getOrDefault(step.id(), List.of())) : "",
                next);
    }

    public LocalDate getDay() {
        return day;
    }

    public List<Lane> getLanes() {
        return lanes;
    }
}
