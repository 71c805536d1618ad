package org.gantryris.performed;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.audit.Action;
import org.gantryris.audit.Audit;
import org.gantryris.common.Refusal;
import org.gantryris.common.ValueChange;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.order.AwaitingOrders;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.ScheduledStep;
import org.gantryris.patient.Patients;
import org.gantryris.site.Site;
import org.gantryris.store.Announcements;
import org.gantryris.store.Atomic;
import org.gantryris.store.Records;
import org.gantryris.store.Sql;

/** A user's word on which step a performed step was. The performed step is locked before the patient. */
@ApplicationScoped
@Atomic
public class PerformedLinks {
    private static final String LINK = "performed step";

    private final Records records;
    private final Sql sql;
    private final Patients patients;
    private final Orders orders;
    private final StepProgress progress;
    private final ExceptionCases cases;
    private final Audit audit;
    private final PerformedChecks checks;
    private final AwaitingOrders awaiting;
    private final Announcements announcements;

    @Inject
    public PerformedLinks(
            Records records,
            Sql sql,
            Patients patients,
            Orders orders,
            StepProgress progress,
            ExceptionCases cases,
            Audit audit,
            PerformedChecks checks,
            AwaitingOrders awaiting,
            Announcements announcements) {
        this.records = records;
        this.sql = sql;
        this.patients = patients;
        this.orders = orders;
        this.progress = progress;
        this.cases = cases;
        this.audit = audit;
        this.checks = checks;
        this.awaiting = awaiting;
        this.announcements = announcements;
    }

    /** A locked performed step, and the steps that it is linked to. */
    public record Linked(Instant receivedAt, List<ScheduledStep> steps) {}

    @Needs(Permission.RESOLVE)
    public void link(long performedId, long stepId, Site site) {
        PerformedStep performed = lock(performedId);
        ScheduledStep step = orders.step(stepId);
        if (stepsOf(performed).stream().anyMatch(linked -> linked.patientId() != step.patientId())) {
            throw Refusal.conflict(
                    "linked-to-another-patient",
                    "The exam is already linked to a step of another patient; unlink it there first");
        }
        cases.resolve(
                ExceptionCase.Subject.PERFORMED_STEP,
                performedId,
                "Linked to " + step.procedure().accessionNumber());
        if (performed.stepIds().add(stepId)) {
            announcements.announce(PerformedChanged.of(performed, stepsOf(performed)));
            checks.flagIfUnwanted(step, performed);
            awaiting.forgetPerformed(performedId);
            orders.record(Event.LINKED, step.procedure(), "", ValueChange.of(LINK, null, performed.uid()));
            progress.follow(step, performed, site);
            checks.images(step, performed);
            reviewImages(performed);
        }
    }

    /** The user says that the archive is right now. */
    @Needs(Permission.RESOLVE)
    public void confirmImagesCorrected(long performedId) {
        PerformedStep performed = lock(performedId);
        String asked = performed.imageCorrection();
        performed.askForCorrection("");
        if (!asked.isEmpty()) {
            audit.record(Action.DISMISSED, "images of performed step " + performedId + " corrected in the archive");
        }
    }

    public Linked lockWithSteps(long performedId) {
        PerformedStep performed = lock(performedId);
        return new Linked(performed.receivedAt(), stepsOf(performed));
    }

    /** Locks the step's performed steps, and returns their keys. */
    public List<Long> lockLinkedTo(long stepId) {
        List<Long> ids = linkedTo(stepId);
        ids.forEach(this::lock);
        return ids;
    }

    private List<Long> linkedTo(long stepId) {
        return sql.numbers("select performed_id from performed_link where step_id = ? order by 1", stepId);
    }

    /** A performed step that loses its last step becomes an exception. Returns the change, for the history; the step itself stays as it is. */
    public ValueChange unlink(long performedId, ScheduledStep step, String reason) {
        PerformedStep performed = lock(performedId);
        announcements.announce(PerformedChanged.of(performed, stepsOf(performed)));
        performed.stepIds().remove(step.id());
        if (performed.stepIds().isEmpty()) {
            RequestedProcedure procedure = step.procedure();
            cases.resolve(ExceptionCase.Subject.PERFORMED_STEP, performedId, "Unlinked");
            cases.raise(
                    ExceptionCase.Kind.UNLINKED,
                    performedId,
                    "Unlinked from %s: %s".formatted(procedure.accessionNumber(), reason),
                    List.of(procedure.id()),
                    List.of());
            performed.askForCorrection("are not those of " + procedure.accessionNumber());
        }
        return ValueChange.of(LINK + " " + performed.uid(), "linked", "unlinked");
    }

    /** For a step that has lost a performed step. Returns the event for the history. */
    public Event fallBack(ScheduledStep step, Site site) {
        boolean changed = progress.fallBack(step, site);
        linkedTo(step.id()).forEach(id -> checks.images(step, records.get(PerformedStep.class, id)));
        return changed ? StepProgress.eventAfterFallBack(step) : Event.UNLINKED;
    }

    /** For a procedure that has another patient now. */
    public void reviewImages(RequestedProcedure procedure) {
        procedure.steps().forEach(step -> lockLinkedTo(step.id()).forEach(id -> reviewImages(lock(id))));
    }

    /** Images carry the patient and study that the modality named, which Gantry cannot change. */
    private void reviewImages(PerformedStep performed) {
        List<RequestedProcedure> procedures = stepsOf(performed).stream()
                .map(ScheduledStep::procedure)
                .distinct()
                .toList();
        boolean filedRightly = procedures.stream()
                        .allMatch(procedure ->
                                patients.isKnownAs(procedure.order().patient(), performed.namedId()))
                && procedures.stream()
                        .anyMatch(procedure -> performed.studyUids().contains(procedure.studyUid()));
        performed.askForCorrection(
                filedRightly
                        ? ""
                        : procedures.stream()
                                .map(procedure -> "%s, accession number %s, study %s"
                                        .formatted(
                                                procedure.order().patient().label(),
                                                procedure.accessionNumber(),
                                                procedure.studyUid()))
                                .collect(Collectors.joining(" and ", "belong to ", "")));
    }

    private List<ScheduledStep> stepsOf(PerformedStep performed) {
        return performed.stepIds().stream().sorted().map(orders::step).toList();
    }

    private PerformedStep lock(long id) {
        return records.lock(PerformedStep.class, id)
                .orElseThrow(() -> Refusal.unknown("unknown-performed-step", "performed step %s", id));
    }
}
