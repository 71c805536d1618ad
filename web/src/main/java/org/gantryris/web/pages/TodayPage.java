package org.gantryris.web.pages;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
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
    private static final Duration LONG_WAIT = Duration.ofMinutes(30);

    @Inject
    private Address address;

    @Inject
    private Show show;

    @Inject
    private StepViews views;

    @Inject
    private StepCommands commands;

    private LocalDate day;
    private List<Lane> lanes;

    public record Lane(String name, String summary, List<Line> lines, int folded) {}

    /** One step, with its texts ready: a busy day has many. */
    public record Line(
            StepView step,
            String time,
            String name,
            String alerts,
            String state,
            boolean late,
            StepCommands.@Nullable Action next) {}

    @PostConstruct
    void load() {
        day = address.day("date");
        Interval time = Interval.ofDays(day, 1, show.getSite().zone());
        String modality = address.text("modality");
        Map<String, List<StepView>> byStation = new LinkedHashMap<>();
        show.getSite().stations().stream()
                .filter(station -> modality.isEmpty() || station.modality().equals(modality))
                .forEach(station -> byStation.put(station.name(), new ArrayList<>()));
        // What was begun or received on another day still needs somebody's eye today.
        views.ofBoard(time.start(), time.end(), day.equals(show.getToday()), MOST_STEPS).stream()
                .filter(step -> modality.isEmpty() || modality.equals(step.modality()))
                .forEach(step -> byStation
                        .computeIfAbsent(show.station(step), name -> new ArrayList<>())
                        .add(step));
        lanes = byStation.entrySet().stream()
                .map(each -> lane(each.getKey(), each.getValue()))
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
                steps.stream()
                        .filter(step -> !hidden.contains(step))
                        .map(this::line)
                        .toList(),
                folded);
    }

    private Line line(StepView step) {
        Instant now = Instant.now();
        Instant start = requireNonNull(step.start());
        boolean waiting = step.status() == StepStatus.ARRIVED && step.arrivedAt() != null;
        boolean overdue = step.status() == StepStatus.SCHEDULED
                && step.reserved()
                && start.plus(Duration.ofMinutes(10)).isBefore(now);
        String state = waiting
                ? "Waiting " + show.since(requireNonNull(step.arrivedAt()))
                : overdue ? "Late " + show.since(start) : show.word(step.state());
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
                step.patient().displayName(),
                String.join(", ", show.alerts(step.patient())),
                state,
                overdue
                        || (waiting
                                && requireNonNull(step.arrivedAt())
                                        .plus(LONG_WAIT)
                                        .isBefore(now)),
                next);
    }

    public LocalDate getDay() {
        return day;
    }

    public List<Lane> getLanes() {
        return lanes;
    }
}
