package org.gantryris.performed;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepState;
import org.gantryris.site.Modalities;
import org.gantryris.site.Site;
import org.gantryris.store.Fragment;
import org.gantryris.store.Records;
import org.gantryris.store.Sql;

/** Believes a device, but flags what cannot be right about a performed step that is linked. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class PerformedChecks {
    /** A wrong time zone is not yet an impossible clock. */
    private static final Duration AHEAD = Duration.ofHours(2);

    /** A device may keep its messages for weeks while it is off the network. */
    private static final Duration BEHIND = Duration.ofDays(30);

    private final Records records;
    private final Sql sql;
    private final ExceptionCases cases;
    private final Clock clock;

    @Inject
    public PerformedChecks(Records records, Sql sql, ExceptionCases cases, Clock clock) {
        this.records = records;
        this.sql = sql;
        this.cases = cases;
        this.clock = clock;
    }

    /** Before the step follows the performed step. */
    void atStart(ScheduledStep step, PerformedStep performed, Site site) {
        if (performed.isOnlyDocuments()) {
            return;
        }
        flagIfUnwanted(step, performed);
        String accession = step.procedure().accessionNumber();
        if (isOtherModality(step, performed, site)) {
            flag(
                    ExceptionCase.Kind.OTHER_MODALITY,
                    step,
                    performed,
                    "%s is ordered as %s, but the device made %s"
                            .formatted(accession, step.modality(), performed.modality()));
        }
        sql.list(Fragment.of("""
select station from performed_link l join performed_step p on p.id = l.performed_id
where l.step_id = ? and p.status = 'IN_PROGRESS' and not p.only_documents and p.station <> ?""", step.id(), performed.station()), row -> row.text("station")).stream()
                .filter(other -> !site.isArchive(other) && !site.isArchive(performed.station()) && !performed.isOver())
                .forEach(other -> flag(
                        ExceptionCase.Kind.TWO_DEVICES,
                        step,
                        performed,
                        "%s began %s while %s was working on it; one of them may have the wrong patient"
                                .formatted(site.stationName(performed.station()), accession, site.stationName(other))));
    }

    void flagIfUnwanted(ScheduledStep step, PerformedStep performed) {
        String accession = step.procedure().accessionNumber();
        if (step.state() == StepState.CANCELLED) {
            flag(
                    ExceptionCase.Kind.PERFORMED_AFTER_CANCEL,
                    step,
                    performed,
                    accession + " was cancelled before the modality began it");
        } else if (step.state() == StepState.ON_HOLD) {
            flag(
                    ExceptionCase.Kind.PERFORMED_ON_HOLD,
                    step,
                    performed,
                    accession + " was on hold when the modality began it");
        }
    }

    /** A hybrid device, such as a PET/CT, reports each of its parts. */
    private static boolean isOtherModality(ScheduledStep step, PerformedStep performed, Site site) {
        String made = performed.modality();
        boolean hybrid = made.matches("CT|MR")
                && site.station(performed.station())
                        .filter(station -> station.modality().matches("NM|PT")
                                && Modalities.fit(step.modality(), station.modality()))
                        .isPresent();
        return !made.matches("|OT") && !hybrid && !Modalities.fit(step.modality(), made);
    }

    void times(List<ScheduledStep> steps, PerformedStep performed, Performance performance, Site site) {
        Instant end = performance.end();
        boolean impossible = Stream.concat(Stream.of(performance.start()), Stream.ofNullable(end))
                .anyMatch(
                        time -> isImpossible(time) && steps.stream().noneMatch(step -> agreesWithBooking(time, step)));
        boolean reversed = end != null
                && end.isBefore(performance.start().minusSeconds(60))
                && site.zone().getRules().getTransition(LocalDateTime.ofInstant(end, site.zone())) == null;
        if (steps.isEmpty() || !(impossible || reversed || performance.unreadableTime())) {
            return;
        }
        performed.distrustClock();
        String said = performance.unreadableTime()
                ? "a date or time that does not exist"
                : site.format(performance.start()) + (end == null ? "" : " to " + site.format(end));
        cases.raiseOnce(
                ExceptionCase.Kind.IMPOSSIBLE_CLOCK,
                performed.id(),
                "The device gives %s; set its clock. The times of receipt count instead".formatted(said),
                steps.stream().map(step -> step.procedure().id()).toList(),
                List.of());
    }

    private boolean isImpossible(Instant time) {
        return time.isAfter(clock.instant().plus(AHEAD))
                || time.isBefore(clock.instant().minus(BEHIND));
    }

    /** Where device and booking agree on a far day, it is not the device's clock that is odd. */
    private boolean agreesWithBooking(Instant time, ScheduledStep step) {
        Instant planned = step.start();
        return planned != null
                && isImpossible(planned)
                && Duration.between(planned, time).abs().compareTo(ScheduledStep.LONGEST) < 0;
    }

    /** A device that completes a step must have made its images, unless another performed step has them. */
    void images(ScheduledStep step, PerformedStep performed) {
        if (performed.status() != Performance.Status.COMPLETED || performed.isClosedByHand()) {
            return;
        }
        records.flush();
        boolean hasImages = !sql.numbers("""
select 1 from performed_link l join performed_step p on p.id = l.performed_id join performed_series using (performed_id)
where l.step_id = ? and not p.only_documents limit 1""", step.id()).isEmpty();
        if (hasImages) {
            sql.numbers("select performed_id from performed_link where step_id = ?", step.id())
                    .forEach(id ->
                            cases.resolve(ExceptionCase.Kind.NO_IMAGES, id, "Another performed step has the images"));
        } else if (!Modalities.isOfDocuments(performed.modality()) && !mayBeInjection(step, performed)) {
            flag(
                    ExceptionCase.Kind.NO_IMAGES,
                    step,
                    performed,
                    "The device completed %s with %s; check that it was done"
                            .formatted(
                                    step.procedure().accessionNumber(),
                                    performed.isOnlyDocuments() ? "only documents" : "no series"));
        }
    }

    /** A step that prepares a later one makes no series. */
    private static boolean mayBeInjection(ScheduledStep step, PerformedStep performed) {
        return !performed.isOnlyDocuments()
                && step.procedure().steps().stream()
                        .anyMatch(other -> other.status().isWaiting());
    }

    private void flag(ExceptionCase.Kind kind, ScheduledStep step, PerformedStep performed, String reason) {
        cases.raise(kind, performed.id(), reason, List.of(step.procedure().id()), List.of());
    }
}
