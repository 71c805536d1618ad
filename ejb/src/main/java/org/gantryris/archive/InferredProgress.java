package org.gantryris.archive;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepState;
import org.gantryris.site.Modalities;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Starts and completes steps by their images. A device's or a user's word outranks it, and it revives nothing. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class InferredProgress {
    private static final Set<StepState> OPEN = Set.of(StepState.SCHEDULED, StepState.ARRIVED, StepState.EXPIRED);

    /** After a shorter one, late images of one step cannot be told from the first of the next. */
    private static final int SHORTEST_PAUSE_MINUTES = 15;

    private final Sql sql;
    private final Orders orders;
    private final StudyStore store;
    private final ImageViews images;
    private final Clock clock;

    @Inject
    public InferredProgress(Sql sql, Orders orders, StudyStore store, ImageViews images, Clock clock) {
        this.sql = sql;
        this.orders = orders;
        this.store = store;
        this.images = images;
        this.clock = clock;
    }

    /**
     * Says which step each new series is of, and starts that step. Returns whether there are images that no step expects.
     *
     * @param ofUnknownAge whether they may be from before a step was taken back
     */
    boolean attribute(ArchivedStudy study, RequestedProcedure procedure, boolean ofUnknownAge, Site site) {
        Set<String> withdrawn = images.withdrawnSeries(procedure.id(), List.of(study.studyUid()));
        List<ArchivedStudy.Series> fresh = study.imageSeries().stream()
                .filter(series -> series.stepId() == null && !withdrawn.contains(series.seriesUid()))
                .toList();
        boolean unexpected = false;
        for (ArchivedStudy.Series series : fresh) {
            ScheduledStep step = stepOf(series, study, procedure).orElse(null);
            if (step == null) {
                unexpected = true;
            } else {
                boolean stale =
                        (ofUnknownAge && step.isRepeated() && step.status().isWaiting())
                                || step.state() == StepState.DISCONTINUED;
                store.attribute(study.id(), series.seriesUid(), step.id(), stale);
                if (!stale && OPEN.contains(step.state()) && !hasMpps(step)) {
                    step.infer(StepState.STARTED, onlyStation(step, site), clock.instant(), clock.instant());
                    orders.record(Event.STARTED, procedure, "Inferred: " + study.archive() + " has its first images");
                }
            }
        }
        return unexpected
                && procedure.steps().stream().noneMatch(step -> step.status().hasBegun());
    }

    /** Images keep coming after a step has ended, so they are the next one's only once that is due. */
    private Optional<ScheduledStep> stepOf(
            ArchivedStudy.Series series, ArchivedStudy study, RequestedProcedure procedure) {
        List<ScheduledStep> fitting = procedure.steps().stream()
                .filter(step -> Modalities.fit(step.modality(), series.modality()))
                .toList();
        Optional<ScheduledStep> latest =
                fitting.stream().filter(step -> step.status().hasBegun()).reduce((earlier, later) -> later);
        Optional<ScheduledStep> next =
                fitting.stream().filter(step -> OPEN.contains(step.state())).findFirst();
        boolean known = latest.filter(step -> isCopy(series, procedure)).isPresent();
        boolean movedOn = latest.isEmpty()
                || (latest.get().state() != StepState.STARTED
                        && !known
                        && study.allSeriesKnown()
                        && next.filter(step -> isDue(step, latest.get())).isPresent());
        return movedOn ? next : latest;
    }

    /** Another archive, or a performed step, has told of it before. */
    private boolean isCopy(ArchivedStudy.Series series, RequestedProcedure procedure) {
        return images.performedBySeries(procedure.id()).containsKey(series.seriesUid())
                || store.of(procedure.id()).stream()
                        .flatMap(study -> study.series().stream())
                        .anyMatch(other -> other.seriesUid().equals(series.seriesUid()) && other.stepId() != null);
    }

    private boolean isDue(ScheduledStep next, ScheduledStep before) {
        Instant begun = requireNonNull(before.startedAt());
        Duration planned = next.gap().isZero()
                ? Duration.between(requireNonNull(before.end()), requireNonNull(next.start()))
                : next.gap();
        boolean pauseIsOver = planned.toMinutes() >= SHORTEST_PAUSE_MINUTES
                && clock.instant().isAfter(begun.plus(planned.multipliedBy(3).dividedBy(4)));
        return next.state() == StepState.ARRIVED || pauseIsOver;
    }

    /** Completes each started step that has images, once all of the exam's studies are quiet. */
    void complete(RequestedProcedure procedure, Site site) {
        List<ArchivedStudy> studies = store.of(procedure.id()).stream()
                .filter(study -> site.isPolled(study.archive()))
                .toList();
        if (!studies.stream().allMatch(ArchivedStudy::settled)) {
            return;
        }
        for (ScheduledStep step : procedure.steps()) {
            if (step.state() == StepState.STARTED && !hasMpps(step)) {
                studies.stream().filter(study -> shows(study, step)).findFirst().ifPresent(study -> {
                    step.infer(
                            StepState.COMPLETED,
                            onlyStation(step, site),
                            latestOf(study.grownAt(), requireNonNull(step.startedAt())),
                            clock.instant());
                    orders.record(
                            Event.COMPLETED, procedure, "Inferred: no more images have reached " + study.archive());
                });
            }
        }
    }

    private static Instant latestOf(Instant one, Instant other) {
        return one.isAfter(other) ? one : other;
    }

    /** The inferred steps for which no archive has images any more. */
    List<ScheduledStep> unsupported(RequestedProcedure procedure) {
        List<ArchivedStudy> studies = store.of(procedure.id());
        return procedure.steps().stream()
                .filter(step -> step.isInferred() && studies.stream().noneMatch(study -> shows(study, step)))
                .toList();
    }

    static boolean shows(ArchivedStudy study, ScheduledStep step) {
        return study.imageSeries().stream()
                .anyMatch(series -> Objects.equals(series.stepId(), step.id()) && !series.takenBack());
    }

    /** An attempt that was broken off before the step was booked again says nothing about this one. */
    boolean hasMpps(ScheduledStep step) {
        return !sql.numbers("""
select p.id from performed_link l join performed_step p on p.id = l.performed_id
where l.step_id = ? and not p.only_documents and not (? and p.status = 'DISCONTINUED')""", step.id(), step.isRepeated()).isEmpty();
    }

    static List<String> offeredTo(ScheduledStep step, Site site) {
        return step.stations().isEmpty()
                ? site.stations().stream()
                        .filter(station -> station.modality().equals(step.modality()))
                        .map(Station::aeTitle)
                        .toList()
                : step.stations();
    }

    static @Nullable String onlyStation(ScheduledStep step, Site site) {
        List<String> stations = offeredTo(step, site);
        return stations.size() == 1 ? stations.get(0) : null;
    }
}
