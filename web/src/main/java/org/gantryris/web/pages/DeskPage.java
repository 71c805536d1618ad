package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.schedule.Interval;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;
import org.jspecify.annotations.Nullable;

/** The day's patients in the order in which they are due, each with all their exams. */
@Named
@RequestScoped
public class DeskPage {
    private static final int MOST_STEPS = 2000;

    @Inject
    private Address address;

    @Inject
    private Show show;

    @Inject
    private StepViews views;

    @Inject
    private PatientViews patients;

    private LocalDate day;
    private List<Line> lines;
    private String summary;

    /**
     * One patient's visit.
     *
     * @param due the step for which they are still awaited, if any
     * @param present one for which they have come, if any
     */
    public record Line(
            List<StepView> steps,
            Standing standing,
            @Nullable StepView due,
            @Nullable StepView present) {
        boolean isOver() {
            return steps.stream().noneMatch(step -> step.status().isWaiting() || step.status() == StepStatus.STARTED);
        }
    }

    @PostConstruct
    void load() {
        day = address.day("date");
        Interval time = Interval.ofDays(day, 1, show.getSite().zone());
        String modality = address.text("modality");
        Map<Long, List<StepView>> visits = views.ofBoard(time.start(), time.end(), false, MOST_STEPS).stream()
                .collect(Collectors.groupingBy(step -> step.patient().id(), LinkedHashMap::new, Collectors.toList()));
        visits.values()
                .removeIf(steps ->
                        !modality.isEmpty() && steps.stream().noneMatch(step -> modality.equals(step.modality())));
        List<Line> all = visits.values().stream().map(this::line).toList();
        summary = "%d expected · %d waiting · %d done"
                .formatted(
                        all.stream()
                                .filter(line -> line.standing().status() == StepStatus.SCHEDULED)
                                .count(),
                        all.stream()
                                .filter(line -> line.standing().status() == StepStatus.ARRIVED)
                                .count(),
                        all.stream().filter(Line::isOver).count());
        if (address.text("find").isEmpty()) {
            lines = all.stream()
                    .filter(line -> !line.isOver() || !address.text("all").isEmpty() || !day.equals(show.getToday()))
                    .toList();
        } else {
            Set<Long> found = patients.searchAmong(address.text("find"), List.copyOf(visits.keySet())).stream()
                    .map(PatientView::id)
                    .collect(Collectors.toSet());
            lines = all.stream()
                    .filter(line -> found.contains(line.steps().get(0).patient().id()))
                    .toList();
        }
    }

    private Line line(List<StepView> steps) {
        Function<StepStatus, Optional<StepView>> first =
                status -> steps.stream().filter(step -> step.status() == status).findFirst();
        StepView current = Stream.of(StepStatus.STARTED, StepStatus.ARRIVED, StepStatus.SCHEDULED)
                .flatMap(status -> first.apply(status).stream())
                .findFirst()
                .orElse(steps.get(steps.size() - 1));
        boolean isHere = current.status() == StepStatus.STARTED || current.status() == StepStatus.ARRIVED;
        return new Line(
                steps,
                Standing.of(current, show),
                isHere
                        ? notYetArrived(steps)
                        : first.apply(StepStatus.SCHEDULED)
                                .or(() -> first.apply(StepStatus.NO_SHOW))
                                .orElse(null),
                steps.stream()
                        .filter(step ->
                                step.arrivedAt() != null || step.status().hasBegun())
                        .findFirst()
                        .orElse(null));
    }

    public LocalDate getDay() {
        return day;
    }

    public List<Line> getLines() {
        return lines;
    }

    public String getSummary() {
        return summary;
    }

    /** An exam that was ordered after the patient came. The later steps of one need no arrival. */
    private static @Nullable StepView notYetArrived(List<StepView> steps) {
        return StepView.byProcedure(steps).stream()
                .map(exam -> exam.get(0))
                .filter(step -> step.status() == StepStatus.SCHEDULED)
                .findFirst()
                .orElse(null);
    }
}
