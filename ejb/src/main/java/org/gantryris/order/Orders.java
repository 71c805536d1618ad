package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Refusal;
import org.gantryris.common.ValueChange;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.patient.Patient;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.Patients;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Failures;
import org.gantryris.store.Records;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Loads orders and steps with their patient locked, and records what was done to them. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class Orders {
    private final Records records;
    private final Sql sql;
    private final Patients patients;
    private final History history;
    private final ExceptionCases cases;
    private final SiteStore sites;
    private final Clock clock;

    @Inject
    public Orders(
            Records records,
            Sql sql,
            Patients patients,
            History history,
            ExceptionCases cases,
            SiteStore sites,
            Clock clock) {
        this.records = records;
        this.sql = sql;
        this.patients = patients;
        this.history = history;
        this.cases = cases;
        this.sites = sites;
        this.clock = clock;
    }

    /** The order that the request names, which must be the patient's if one is named. */
    public Optional<ImagingOrder> find(OrderRequest request, @Nullable PatientFacts patient) {
        Long patientKey = patient == null ? null : patients.keyOf(patient.id()).orElse(null);
        return new OrderCandidates(sql, request).meant(patientKey).map(found -> {
            Patient owner = patients.lock(found.patientId());
            if (patient != null && !patients.isKnownAs(owner, patient.id())) {
                throw ofAnotherPatient(request);
            }
            ImagingOrder order = records.get(ImagingOrder.class, found.orderId());
            requireOwner(owner, order.patient().id());
            return order;
        });
    }

    public ImagingOrder get(OrderRequest request, @Nullable PatientFacts patient) {
        return find(request, patient).orElseThrow(() -> unknown(request));
    }

    public ScheduledStep step(long id) {
        return records.lockedOnce(ScheduledStep.class, id, () -> {
            Patient owner = lockOwner("select patient_id from scheduled_step where id = ?", id, "step");
            ScheduledStep step = records.get(ScheduledStep.class, id);
            requireOwner(owner, step.patientId());
            return step;
        });
    }

    public RequestedProcedure procedure(long id) {
        return records.lockedOnce(RequestedProcedure.class, id, () -> {
            Patient owner = lockOwner(
                    "select patient_id from requested_procedure r join imaging_order o on o.id = r.order_id where r.id = ?",
                    id,
                    "procedure");
            RequestedProcedure procedure = records.get(RequestedProcedure.class, id);
            requireOwner(owner, procedure.order().patient().id());
            return procedure;
        });
    }

    /** Every change of a procedure or its steps ends here, which keeps the history and the exceptions in line with it. */
    public void record(Event event, RequestedProcedure procedure, String note, ValueChange... more) {
        write(
                event,
                procedure,
                note,
                Stream.concat(Stream.of(more), takeChanges(procedure).stream()).toList());
    }

    /** As {@link #record}, for a command that may have found nothing to change. Returns whether it did change something. */
    public boolean recordIfChanged(Event event, RequestedProcedure procedure, String note) {
        List<ValueChange> changes = takeChanges(procedure);
        if (!changes.isEmpty()) {
            write(event, procedure, note, changes);
        }
        return !changes.isEmpty();
    }

    private void write(Event event, RequestedProcedure procedure, String note, List<ValueChange> changes) {
        // Whoever changes it holds its patient's lock, so the observers need not ask for that again.
        records.lockedOnce(RequestedProcedure.class, procedure.id(), () -> procedure);
        history.record(
                event,
                procedure.order().patient().id(),
                procedure.id(),
                note,
                event == Event.ORDERED ? List.of() : changes);
        procedure.steps().stream().filter(ScheduledStep::takeDoubt).forEach(step -> flag(step, event, note));
        ProcedureLabel ordered = procedure.orderedAs();
        if (ordered != null && !procedure.hasBegun()) {
            cases.resolve(
                    ExceptionCase.Kind.CHANGED_AFTER_START, procedure.id(), "The exam is to be done as now ordered");
            relabel(procedure, ordered);
            record(Event.ORDER_CHANGED, procedure, "The change that came after the start now applies");
        }
    }

    /** Gives a procedure that has not begun another code or side, and the steps that go with it. */
    public void relabel(RequestedProcedure procedure, ProcedureLabel label) {
        boolean redefined = !label.code().value().equals(procedure.code().value());
        procedure.relabel(label);
        new StepPlanner(procedure, ProcedureRequest.NONE, sites.current(), redefined, false, clock.instant()).plan();
    }

    /** For a step that was started long ago, and that no device is still working on. */
    public void flagUnfinished(ScheduledStep step) {
        step.markUnfinished();
        if (step.takeDoubt()) {
            flag(step, Event.STARTED, "");
        }
    }

    private void flag(ScheduledStep step, Event event, String note) {
        cases.resolve(ExceptionCase.Subject.STEP, step.id(), "The step has changed: " + event);
        ExceptionCase.Kind doubt = step.doubt();
        if (doubt != null) {
            cases.raise(
                    doubt,
                    step.id(),
                    switch (doubt) {
                        case LOST_SLOT ->
                            "The step is on the worklist again, but another booking has taken its slot; book it anew";
                        case UNFINISHED_STEP ->
                            "The step was started hours ago and never ended; complete it, discontinue it or take back its start";
                        case EXPIRED_STEP -> "The step was never performed and has left the worklist";
                        case UNCONFIRMED_COMPLETION ->
                            "Only the withdrawn report said that this step was done; reopen it if it was not";
                        default ->
                            "The step was discontinued"
                                    + (note.isEmpty() || event != Event.DISCONTINUED ? "" : " (" + note + ")")
                                    + "; book it again or cancel it";
                    });
        }
    }

    private static List<ValueChange> takeChanges(RequestedProcedure procedure) {
        List<ValueChange> changes = new ArrayList<>(procedure.takeChanges());
        changes.addAll(procedure.order().takeChanges());
        boolean several = procedure.steps().size() > 1;
        for (ScheduledStep step : procedure.steps()) {
            step.takeChanges()
                    .forEach(change -> changes.add(several ? change.within("step " + (step.position() + 1)) : change));
        }
        return changes;
    }

    private Patient lockOwner(String query, long id, String kind) {
        return patients.lock(sql.numbers(query, id).stream()
                .findFirst()
                .orElseThrow(() -> Refusal.unknown("unknown-" + kind, kind + " %s", id)));
    }

    /** The order may have been moved while this transaction waited for its patient. */
    private static void requireOwner(Patient locked, long ownerId) {
        if (locked.id() != ownerId) {
            throw Failures.lostRace();
        }
    }

    static Refusal unknown(OrderRequest request) {
        return new Refusal(
                Refusal.Reason.UNKNOWN,
                IdentifierKind.ORDER_NUMBER.name(),
                "unknown-order",
                "There is no order %s",
                request.numbers());
    }

    static Refusal ofAnotherPatient(OrderRequest request) {
        return new Refusal(
                Refusal.Reason.DUPLICATE,
                IdentifierKind.ORDER_NUMBER.name(),
                "order-of-another-patient",
                "Order %s belongs to another patient",
                request.numbers());
    }

    /** For what belongs in the exam's history, and is no news for other systems. */
    public void note(Event event, RequestedProcedure procedure, String note, ValueChange... changes) {
        history.note(event, procedure.order().patient().id(), procedure.id(), note, changes);
    }
}
