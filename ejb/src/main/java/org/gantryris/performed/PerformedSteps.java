package org.gantryris.performed;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Disclosed;
import org.gantryris.common.Refusal;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.order.Orders;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepState;
import org.gantryris.site.Site;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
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

    @Inject
    public PerformedSteps(
            EntityManager entities,
            Sql sql,
            StepFinder finder,
            Orders orders,
            ExceptionCases cases,
            StepProgress progress,
            Clock clock) {
        this.entities = entities;
        this.sql = sql;
        this.finder = finder;
        this.orders = orders;
        this.cases = cases;
        this.progress = progress;
        this.clock = clock;
    }

    /** A report that fits no step is stored all the same, and becomes an exception. */
    public void begin(String uid, Performance performance, Site site) {
        if (!sql.numbers("select id from performed_step where uid = ?", uid).isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.DUPLICATE, "uid", "performed-step-exists", "A performed step with this UID exists");
        }
        PerformedStep performed = new PerformedStep(uid, performance, clock.instant());
        entities.persist(performed);
        StepFinder.Finding finding = finder.find(performance);
        performed.stepIds().addAll(finding.stepIds());
        if (finding.doubt() != null) {
            entities.flush();
            cases.raise(finding.doubt(), performed.id(), finding.reason(), finding.doubtedProcedures(), List.of());
        }
        for (long stepId : finding.stepIds()) {
            ScheduledStep step = orders.step(stepId);
            progress.flagIfUnwanted(step, performed);
            progress.follow(step, performed, site);
        }
    }

    /** The amendment gets the stored data set, and returns all that is known with the news merged in. */
    public void amend(String uid, Function<byte[], Performance> amendment, Site site) {
        PerformedStep performed = lock(uid);
        if (performed.status() != Performance.Status.IN_PROGRESS) {
            throw Refusal.conflict(
                    "performed-step-final", "The performed step is %s and may no longer change", performed.status());
        }
        performed.take(amendment.apply(performed.dataSet()), clock.instant());
        if (performed.status() == Performance.Status.IN_PROGRESS) {
            return;
        }
        List<ScheduledStep> steps =
                performed.stepIds().stream().map(orders::step).toList();
        if (!performed.wasWrongEntry()) {
            steps.forEach(step -> progress.followEnd(step, performed, site));
            return;
        }
        performed.stepIds().clear();
        cases.resolve(ExceptionCase.Subject.PERFORMED_STEP, performed.id(), "Withdrawn as an incorrect worklist entry");
        if (performed.hasImages()) {
            cases.raise(
                    ExceptionCase.Kind.WRONG_ENTRY,
                    performed.id(),
                    "Images were made under an incorrect worklist entry",
                    steps.stream().map(step -> step.procedure().id()).distinct().toList(),
                    List.of());
        }
        // A completed step stays so, whatever is appended and withdrawn.
        steps.stream()
                .filter(step -> step.state() != StepState.COMPLETED && progress.fallBack(step, site))
                .forEach(step ->
                        orders.record(StepProgress.eventAfterFallBack(step), step.procedure(), performed.reason()));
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
        return entities
                .createQuery("select e from PerformedStep e where e.uid = ?1", PerformedStep.class)
                .setParameter(1, uid)
                .setLockMode(LockModeType.PESSIMISTIC_WRITE)
                .getResultList()
                .stream()
                .findFirst()
                .orElseThrow(PerformedSteps::unknown);
    }

    private static Refusal unknown() {
        return Refusal.unknown("unknown-performed-step", "performed step with this UID");
    }
}
