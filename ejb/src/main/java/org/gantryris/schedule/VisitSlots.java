package org.gantryris.schedule;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.Detail;
import org.gantryris.common.Refusal;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.jspecify.annotations.Nullable;

/** Finds times for one patient's exams in one visit. A single exam is a visit too. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class VisitSlots {
    public static final int MOST_EXAMS = 6;

    /** Beyond the way to the next room. */
    private static final Duration LONGEST_WAIT = Duration.ofHours(1);

    /** Contrast and tracers spoil what follows them, and ultrasound wants the patient still fasting. */
    private static final List<String> USUAL_ORDER =
            List.of("US", "MG", "BMD", "CR", "DX", "MR", "CT", "RF", "XA", "NM", "PT");

    private final SiteStore sites;
    private final StepViews views;
    private final Slots slots;
    private final Diaries diaries;

    @Inject
    public VisitSlots(SiteStore sites, StepViews views, Slots slots, Diaries diaries) {
        this.sites = sites;
        this.views = views;
        this.slots = slots;
        this.diaries = diaries;
    }

    /** One exam of a visit, by its first step. */
    public record Stop(long stepId, Slot slot) {}

    @AboutNobody
    public record VisitSlot(Instant start, List<Stop> exams) {}

    private record Exam(long stepId, SlotSearch search, Instant earliest) {}

    /** The first visit that starts in each window, if there is one. The windows are in order, and the station is that of the first exam. */
    public List<VisitSlot> firstOfEach(List<Long> stepIds, List<Interval> windows, @Nullable String station) {
        Site site = sites.current();
        List<StepView> steps = inOrder(stepIds);
        List<Demand> demands =
                steps.stream().map(step -> slots.demand(step.id())).toList();
        if (windows.isEmpty()
                || demands.stream().anyMatch(demand -> demand.parts().isEmpty())) {
            return List.of();
        }
        Duration transfer = site.settings().appointments().transfer();
        Duration longest = demands.stream()
                .map(demand -> demand.length().plus(transfer).plus(LONGEST_WAIT))
                .reduce(Duration.ZERO, Duration::plus);
        Diary diary = diaries.load(
                site,
                new Interval(
                        windows.get(0).start().minusSeconds(1),
                        windows.get(windows.size() - 1).end().plus(longest)),
                each -> demands.stream()
                        .flatMap(demand -> demand.parts().stream())
                        .anyMatch(part -> part.suits(each)),
                steps.get(0).patient().id());
        for (Demand demand : demands) {
            diary = diary.without(demand);
        }
        List<Exam> exams = new ArrayList<>();
        for (int i = 0; i < steps.size(); i++) {
            long id = steps.get(i).id();
            exams.add(new Exam(
                    id,
                    new SlotSearch(diary, demands.get(i)),
                    slots.earliestStart(id).orElse(Instant.MIN)));
        }
        return windows.stream()
                .flatMap(window -> exams
                        .get(0)
                        .search()
                        .every(window, each -> station == null || each.aeTitle().equals(station))
                        .flatMap(first -> follow(exams, first, transfer).stream())
                        .findFirst()
                        .stream())
                .toList();
    }

    /** The first visits in the coming weeks, one for each half hour at most. */
    public List<VisitSlot> earliest(List<Long> stepIds, Instant from, Times times, int limit) {
        List<Interval> windows = times
                .within(Interval.of(from, Duration.ofDays(56)), sites.current().zone())
                .stream()
                .flatMap(time -> time.inPieces(Duration.ofMinutes(30)))
                .toList();
        return firstOfEach(stepIds, windows, null).stream().limit(limit).toList();
    }

    /** Exams with pauses come last, and those with contrast before them. */
    public List<StepView> inOrder(List<Long> stepIds) {
        List<StepView> steps =
                stepIds.stream().limit(MOST_EXAMS + 1L).map(views::step).toList();
        boolean onePatient =
                steps.stream().map(step -> step.patient().id()).distinct().count() == 1;
        if (!onePatient
                || steps.size() > MOST_EXAMS
                || StepView.byProcedure(steps).size() < steps.size()) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "steps",
                    "invalid-visit",
                    "A visit has 1 to %s different exams of one patient",
                    MOST_EXAMS);
        }
        return steps.stream()
                .sorted(Comparator.comparing((StepView step) ->
                                slots.demand(step.id()).parts().size() > 1)
                        .thenComparing(
                                step -> !step.details().text(Detail.CONTRAST).isEmpty())
                        .thenComparing(step -> USUAL_ORDER.indexOf(String.valueOf(step.modality()))))
                .toList();
    }

    private static Optional<VisitSlot> follow(List<Exam> exams, Slot first, Duration transfer) {
        List<Stop> stops = new ArrayList<>();
        for (Exam exam : exams) {
            Optional<Slot> slot = stops.isEmpty()
                    ? Optional.of(first)
                    : after(stops.get(stops.size() - 1).slot(), exam.search(), transfer);
            if (slot.isEmpty() || slot.get().start().isBefore(exam.earliest())) {
                return Optional.empty();
            }
            stops.add(new Stop(exam.stepId(), slot.get()));
        }
        return Optional.of(new VisitSlot(first.start(), List.copyOf(stops)));
    }

    /** Straight on in the same room, or else in any once the patient can be there. */
    private static Optional<Slot> after(Slot before, SlotSearch search, Duration transfer) {
        Slot.Place last = before.steps().get(before.steps().size() - 1);
        return search.every(
                        Interval.of(last.end(), Duration.ofMinutes(5)),
                        station -> station.aeTitle().equals(last.station()))
                .findFirst()
                .or(() -> search.every(Interval.of(last.end().plus(transfer), LONGEST_WAIT), station -> true)
                        .findFirst());
    }
}
