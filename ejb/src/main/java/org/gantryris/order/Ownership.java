package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Transactional;
import java.util.List;
import org.gantryris.patient.Patient;
import org.gantryris.patient.PatientMerged;
import org.gantryris.patient.Visit;
import org.gantryris.store.Records;
import org.gantryris.store.Sql;

/** Changes whose an order is. The caller has locked both patients. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class Ownership {
    private final EntityManager entities;
    private final Sql sql;
    private final Records records;

    @Inject
    public Ownership(EntityManager entities, Sql sql, Records records) {
        this.entities = entities;
        this.sql = sql;
        this.records = records;
    }

    /** Oldest first. */
    public List<ImagingOrder> ordersOf(Patient patient) {
        return entities.createQuery(
                        "select e from ImagingOrder e where e.patient = ?1 order by e.id", ImagingOrder.class)
                .setParameter(1, patient)
                .getResultList();
    }

    /** The orders with those of the same patient that share an accession number with them, which can have only one patient. */
    public List<ImagingOrder> withCompanions(List<ImagingOrder> orders) {
        entities.flush();
        return sql.numbers("""
                with recursive together (id) as (
                    select unnest(?::bigint[])
                    union
                    select other.id from together
                        join imaging_order o on o.id = together.id
                        join requested_procedure r on r.order_id = o.id
                        join requested_procedure e on e.accession_number = r.accession_number
                        join imaging_order other on other.id = e.order_id and other.patient_id = o.patient_id
                    where may_share_issuer(r.details, e.details)
                        and r.accession_number not in (select accession_number from shared_accession))
                select id from together order by id""", (Object) orders.stream().map(ImagingOrder::id).toArray(Long[]::new)).stream()
                .map(id -> records.get(ImagingOrder.class, id))
                .toList();
    }

    public void give(ImagingOrder order, Patient patient, Visit visit) {
        if (order.patient().id() != patient.id()) {
            List<ScheduledStep> booked = entities.createQuery(
                            "select e from ScheduledStep e where e.patientId = ?1 and e.placement.reserved",
                            ScheduledStep.class)
                    .setParameter(1, patient.id())
                    .getResultList();
            order.procedures().stream()
                    .flatMap(procedure -> procedure.steps().stream())
                    .forEach(step -> step.moveTo(patient, booked.stream().anyMatch(step::overlaps)));
        }
        order.moveTo(patient, visit);
        entities.flush();
    }

    void giveToSurvivor(@Observes PatientMerged merge) {
        ordersOf(merge.retired())
                .forEach(order -> give(
                        order,
                        merge.survivor(),
                        merge.replacedVisits().getOrDefault(order.visit().id(), order.visit())));
    }
}
