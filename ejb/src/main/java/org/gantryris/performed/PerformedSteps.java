package org.gantryris.performed;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Disclosed;
import org.gantryris.common.Refusal;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepStatus;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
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
    private final Records records;
    private final Sql sql;
    private final StepFinder finder;
    private final Orders orders;
    private final ExceptionCases cases;

    @Inject
    public PerformedSteps(
            EntityManager entities, Records records, Sql sql, StepFinder finder, Orders orders, ExceptionCases cases) {
        this.entities = entities;
        this.records = records;
        this.sql = sql;
        this.finder = finder;
        this.orders = orders;
        this.cases = cases;
    }

    /** A report that fits no step is stored all the same, and becomes an exception. */
    public void begin(String uid, Performance performance, Site site) {
        if (!sql.numbers("select id from performed_step where uid = ?", uid).isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.DUPLICATE, "uid", "performed-step-exists", "A performed step with this UID exists");
        }
        PerformedStep performed = new PerformedStep(uid, performance);
        entities.persist(performed);
        StepFinder.Finding finding = finder.find(performance);
        if (finding.doubt() != null) {
            cases.raise(finding.doubt(), performed.id(), finding.reason());
        }
        for (long stepId : finding.stepIds()) {
            ScheduledStep step = orders.step(stepId);
            if (step.status() == StepStatus.CANCELLED) {
                cases.raise(
                        ExceptionCase.Kind.PERFORMED_AFTER_CANCEL,
                        performed.id(),
                        step.procedure().accessionNumber() + " was cancelled before the modality began it");
            }
            performed.stepIds().add(stepId);
            follow(step, performed, site);
        }
    }

    /** The amendment gets the stored data set, and returns all that is known with the news merged in. */
    public void amend(String uid, Function<byte[], Performance> amendment, Site site) {
        PerformedStep performed = lock(uid);
        if (performed.status() != Performance.Status.IN_PROGRESS) {
            throw Refusal.conflict(
                    "performed-step-final", "The performed step is %s and may no longer change", performed.status());
        }
        performed.take(amendment.apply(performed.dataSet()));
        if (performed.status() == Performance.Status.IN_PROGRESS) {
            return;
        }
        List<Long> stepIds = List.copyOf(performed.stepIds());
        if (performed.wasWrongEntry()) {
            performed.stepIds().clear();
            cases.resolve(
                    ExceptionCase.Subject.PERFORMED_STEP, performed.id(), "Withdrawn as an incorrect worklist entry");
            if (performed.hasImages()) {
                cases.raise(
                        ExceptionCase.Kind.WRONG_ENTRY,
                        performed.id(),
                        "Images were made under an incorrect worklist entry");
            }
        }
        stepIds.forEach(stepId -> follow(orders.step(stepId), performed, site));
    }

    /** A user's word on which step the exam was. */
    @Needs(Permission.RESOLVE)
    public void link(long performedId, long stepId, Site site) {
        PerformedStep performed = records.lock(PerformedStep.class, performedId)
                .orElseThrow(() -> Refusal.unknown("unknown-performed-step", "performed step %s", performedId));
        ScheduledStep step = orders.step(stepId);
        if (performed.stepIds().stream().anyMatch(linked -> orders.step(linked).patientId() != step.patientId())) {
            throw Refusal.conflict(
                    "linked-to-another-patient", "The exam is already linked to a step of another patient");
        }
        performed.stepIds().add(stepId);
        follow(step, performed, site);
        cases.resolve(
                ExceptionCase.Subject.PERFORMED_STEP,
                performedId,
                "Linked to " + step.procedure().accessionNumber());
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

    /** A completed step stays so, whatever is appended. Any other follows the furthest of its performed steps. */
    private void follow(ScheduledStep step, PerformedStep cause, Site site) {
        entities.flush();
        List<String> linked = sql.list(
                Fragment.of(
                        "select status from performed_step p join performed_link l on l.performed_id = p.id where l.step_id = ?",
                        step.id()),
                row -> row.text("status"));
        StepStatus before = step.status();
        if (before == StepStatus.COMPLETED) {
            return;
        }
        if (linked.isEmpty()) {
            step.reopen();
            orders.record(Event.REOPENED, step.procedure(), cause.reason());
            return;
        }
        StepStatus reached = linked.contains("COMPLETED")
                ? StepStatus.COMPLETED
                : linked.contains("IN_PROGRESS") ? StepStatus.STARTED : StepStatus.DISCONTINUED;
        if (reached != before) {
            String station = site.station(cause.station()).map(Station::aeTitle).orElse(null);
            step.perform(StepStatus.STARTED, cause.start(), station);
            step.perform(reached, requireNonNullElse(cause.end(), cause.start()), station);
            orders.record(Event.valueOf(reached.name()), step.procedure(), cause.reason());
        }
    }

    private static Refusal unknown() {
        return Refusal.unknown("unknown-performed-step", "performed step with this UID");
    }
}
