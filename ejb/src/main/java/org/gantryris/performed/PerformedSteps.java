package org.gantryris.performed;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Disclosed;
import org.gantryris.common.Refusal;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.order.AwaitingOrders;
import org.gantryris.order.Orders;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepState;
import org.gantryris.site.Modalities;
import org.gantryris.site.Site;
import org.gantryris.store.Announcements;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Records;
import org.gantryris.store.Sql;

/** Stores what modalities report and moves the scheduled steps along. The performed step is locked before the patient. */
@ApplicationScoped
@Atomic
@Needs(Permission.PERFORM)
public class PerformedSteps {
    private final EntityManager entities;
    private final Sql sql;
    private final StepFinder finder;
    private final Orders orders;
    private final ExceptionCases cases;
    private final StepProgress progress;
    private final Clock clock;
    private final PerformedChecks checks;
    private final AwaitingOrders awaiting;
    private final StoredDataSets stored;
    private final Records records;
    private final Announcements announcements;

    @Inject
    public PerformedSteps(
            EntityManager entities,
            Sql sql,
            StepFinder finder,
            Orders orders,
            ExceptionCases cases,
            StepProgress progress,
            Clock clock,
            PerformedChecks checks,
            AwaitingOrders awaiting,
            StoredDataSets stored,
            Records records,
            Announcements announcements) {
        this.entities = entities;
        this.sql = sql;
        this.finder = finder;
        this.orders = orders;
        this.cases = cases;
        this.progress = progress;
        this.clock = clock;
        this.checks = checks;
        this.awaiting = awaiting;
        this.stored = stored;
        this.records = records;
        this.announcements = announcements;
    }

    /** A report that fits no step is stored all the same, and becomes an exception. */
    public void begin(String uid, Performance performance, Site site) {
        if (!sql.numbers("select id from performed_step where uid = ?", uid).isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.DUPLICATE, "uid", "performed-step-exists", "A performed step with this UID exists");
        }
        PerformedStep performed = new PerformedStep(uid, performance, clock.instant());
        entities.persist(performed);
        StepFinder.Finding finding = finder.find(performance, site);
        link(performed, performance, finding, site);
        if (finding.doubt() == ExceptionCase.Kind.UNSCHEDULED) {
            awaiting.add(
                    new AwaitingOrders.Early(performed.id(), null),
                    Stream.concat(
                            Stream.of(performance.patient().id().value()),
                            performance.references().stream()
                                    .flatMap(reference ->
                                            Stream.of(reference.studyUid(), reference.accessionNumber()))));
        }
    }

    private void link(PerformedStep performed, Performance performance, StepFinder.Finding finding, Site site) {
        List<ScheduledStep> steps = finding.stepIds().stream()
                .filter(performed.stepIds()::add)
                .map(orders::step)
                .toList();
        entities.flush();
        announcements.announce(PerformedChanged.of(performed, steps));
        if (finding.doubt() != null) {
            cases.raiseOnce(finding.doubt(), performed.id(), finding.reason(), finding.doubtedProcedures(), List.of());
        }
        checks.times(steps, performed, performance, site);
        for (ScheduledStep step : steps) {
            checks.atStart(step, performed, site);
            progress.follow(step, performed, site);
            checks.images(step, performed);
        }
    }

    /** For one that came before its order. Its identifiers link it; the patient and modality alone only point staff to it. */
    public void findOrder(long id, Site site) {
        PerformedStep performed = records.lock(PerformedStep.class, id).orElseThrow();
        if (!awaiting.tryNow(new AwaitingOrders.Early(id, null))) {
            return;
        }
        Performance performance = stored.performance(performed).orElse(null);
        if (performance == null) {
            return;
        }
        StepFinder.Finding finding = finder.find(performance, site);
        if (finding.doubt() == ExceptionCase.Kind.UNSCHEDULED) {
            finder.likelyOrders(performance, performed.receivedAt())
                    .forEach(procedure -> cases.extend(
                            ExceptionCase.Kind.UNSCHEDULED,
                            id,
                            procedure.id(),
                            procedure.accessionNumber()
                                    + " has since been ordered for this patient; link it if it is this exam"));
        } else {
            cases.resolve(ExceptionCase.Kind.UNSCHEDULED, id, "Its order has come");
            awaiting.forgetPerformed(id);
        }
        link(performed, performance, finding, site);
    }

    /** Who sends an amendment. */
    public enum Source {
        /** A device, with no word on the status. */
        DEVICE,
        DEVICE_ENDING,
        USER
    }

    /**
     * The amendment gets the stored data set, and returns all that is known with the news merged in. A performed step that a user
     * has closed still takes its device's news. Returns whether it was in progress.
     */
    public boolean amend(String uid, Function<byte[], Performance> amendment, Source source, Site site) {
        PerformedStep performed = lock(uid);
        Performance.Status before = performed.status();
        if (performed.isOver() && (!performed.isClosedByHand() || source == Source.USER)) {
            throw Refusal.conflict("performed-step-final", "The performed step is %s and may no longer change", before);
        }
        Performance performance = amendment.apply(stored.of(performed));
        performed.take(performance, clock.instant());
        if (source != Source.DEVICE && performed.isOver()) {
            performed.setClosedByHand(source == Source.USER);
            cases.resolve(ExceptionCase.Kind.LEFT_OPEN, performed.id(), "It has ended");
            end(performed, performance, before == Performance.Status.COMPLETED, site);
        }
        return before == Performance.Status.IN_PROGRESS;
    }

    private void end(PerformedStep performed, Performance performance, boolean completedByHand, Site site) {
        announcements.announce(PerformedChanged.of(performed, stepsOf(performed)));
        if (performed.wasWrongEntry()) {
            withdraw(performed, completedByHand, site);
            return;
        }
        dropEmptyRepeat(performed, performance, site);
        returnRepeat(performed, performance, site);
        List<ScheduledStep> steps = stepsOf(performed);
        if (performance.modality().equals("OT")
                && steps.stream().anyMatch(step -> Modalities.fit(step.modality(), "OT"))) {
            performed.countCapturesAsImages();
        }
        if (!performed.isClosedByHand()) {
            checks.times(steps, performed, performance, site);
        }
        for (ScheduledStep step : steps) {
            progress.followEnd(step, performed, site);
            checks.images(step, performed);
        }
    }

    /** An archive repeats what it has stored, also of an attempt that was withdrawn or broken off. */
    private void dropEmptyRepeat(PerformedStep performed, Performance performance, Site site) {
        for (ScheduledStep step : stepsOf(performed)) {
            if (finder.repeatsWhatDoesNotCount(
                    performed, performance, step.procedure().id())) {
                performed.stepIds().remove(step.id());
                if (step.state() == StepState.STARTED) {
                    progress.withdraw(step, "The performed step only repeated series that do not count", site);
                }
            }
        }
    }

    /** Only its end may show that it repeats the series of an earlier step, and was no start of the next. */
    private void returnRepeat(PerformedStep performed, Performance performance, Site site) {
        for (ScheduledStep step : stepsOf(performed)) {
            List<Long> earlier = finder.stepsWithSeries(
                    step.procedure().steps().stream().map(ScheduledStep::id).toList(), performance, performed.id());
            if (!earlier.isEmpty() && !earlier.contains(step.id())) {
                performed.stepIds().remove(step.id());
                performed.stepIds().add(earlier.get(0));
                if (step.state() == StepState.STARTED) {
                    progress.withdraw(step, "The performed step only repeated the series of another step", site);
                }
            }
        }
    }

    private void withdraw(PerformedStep performed, boolean completedByHand, Site site) {
        List<ScheduledStep> steps = stepsOf(performed);
        performed.stepIds().clear();
        awaiting.forgetPerformed(performed.id());
        cases.resolve(ExceptionCase.Subject.PERFORMED_STEP, performed.id(), "Withdrawn as an incorrect worklist entry");
        if (performed.hasImages()) {
            cases.raise(
                    ExceptionCase.Kind.WRONG_ENTRY,
                    performed.id(),
                    "Images were made under an incorrect worklist entry",
                    steps.stream().map(step -> step.procedure().id()).distinct().toList(),
                    List.of());
        }
        // A completed step stays so, whatever is appended and withdrawn, unless closing this very one completed it.
        steps.stream()
                .filter(step -> step.state() != StepState.COMPLETED
                        || (completedByHand && !step.procedure().isReported()))
                .forEach(step -> progress.withdraw(step, performed.reason(), site));
    }

    private List<ScheduledStep> stepsOf(PerformedStep performed) {
        return performed.stepIds().stream().sorted().map(orders::step).toList();
    }

    @Needs(Permission.VIEW)
    public Disclosed<byte[]> dataSet(String uid) {
        return sql.first(Fragment.of("select data_set, patient_id from performed_step where uid = ?", uid), row -> {
                    String named = row.text("patient_id");
                    return new Disclosed<>(row.bytes("data_set"), mentions -> mentions.patientId(named));
                })
                .orElseThrow(PerformedSteps::unknown);
    }

    /** Locks the performed step, and then the patient of the steps that it is linked to, whose key it returns. */
    public Optional<Long> lockPatient(String uid) {
        return lock(uid).stepIds().stream()
                .findFirst()
                .map(stepId -> orders.step(stepId).patientId());
    }

    private PerformedStep lock(String uid) {
        return sql.numbers("select id from performed_step where uid = ?", uid).stream()
                .findFirst()
                .flatMap(id -> records.lock(PerformedStep.class, id))
                .orElseThrow(PerformedSteps::unknown);
    }

    private static Refusal unknown() {
        return Refusal.unknown("unknown-performed-step", "performed step with this UID");
    }
}
