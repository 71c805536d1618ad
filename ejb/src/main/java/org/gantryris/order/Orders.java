package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Optional;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.patient.Patient;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.PatientMerged;
import org.gantryris.patient.Patients;
import org.gantryris.store.Records;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Loads orders and steps with their patient locked. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class Orders {
    private final EntityManager entities;
    private final Records records;
    private final Sql sql;
    private final Patients patients;
    private final History history;

    @Inject
    public Orders(EntityManager entities, Records records, Sql sql, Patients patients, History history) {
        this.entities = entities;
        this.records = records;
        this.sql = sql;
        this.patients = patients;
        this.history = history;
    }

    /** The order that the request names, which must be the patient's if one is named. */
    public Optional<ImagingOrder> find(OrderRequest request, @Nullable PatientFacts patient) {
        Long patientKey = patient == null ? null : patients.keyOf(patient.id()).orElse(null);
        return new OrderCandidates(sql, request).meant(patientKey).map(found -> {
            Patient owner = patients.lock(found.patientId());
            if (patient != null && !patients.isKnownAs(owner, patient.id())) {
                throw ofAnotherPatient(request);
            }
            return records.get(ImagingOrder.class, found.orderId());
        });
    }

    public ImagingOrder get(OrderRequest request, @Nullable PatientFacts patient) {
        return find(request, patient).orElseThrow(() -> unknown(request));
    }

    public ScheduledStep step(long id) {
        lockOwner("select patient_id from scheduled_step where id = ?", id, "step");
        return records.get(ScheduledStep.class, id);
    }

    public RequestedProcedure procedure(long id) {
        lockOwner(
                "select patient_id from requested_procedure r join imaging_order o on o.id = r.order_id where r.id = ?",
                id,
                "procedure");
        return records.get(RequestedProcedure.class, id);
    }

    public void record(Event event, RequestedProcedure procedure, String note) {
        history.record(event, procedure.order().patient().id(), procedure.id(), note);
    }

    void moveToSurvivor(@jakarta.enterprise.event.Observes PatientMerged merge) {
        List<ScheduledStep> kept = steps(merge.survivor());
        for (ScheduledStep step : steps(merge.retired())) {
            step.moveTo(merge.survivor().id(), kept.stream().anyMatch(step::overlaps));
        }
        entities.createQuery("select e from ImagingOrder e where e.patient = ?1", ImagingOrder.class)
                .setParameter(1, merge.retired())
                .getResultList()
                .forEach(order -> order.moveTo(
                        merge.survivor(),
                        merge.replacedVisits().getOrDefault(order.visit().id(), order.visit())));
    }

    /** Of a patient who is locked. */
    public List<ScheduledStep> steps(Patient patient) {
        return entities.createQuery("select e from ScheduledStep e where e.patientId = ?1", ScheduledStep.class)
                .setParameter(1, patient.id())
                .getResultList();
    }

    private void lockOwner(String query, long id, String kind) {
        patients.lock(sql.numbers(query, id).stream()
                .findFirst()
                .orElseThrow(() -> Refusal.unknown("unknown-" + kind, kind + " %s", id)));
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
}
