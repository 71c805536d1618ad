package org.gantryris.correction;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Detail;
import org.gantryris.common.Identifier;
import org.gantryris.common.Mentions;
import org.gantryris.common.Refusal;
import org.gantryris.common.ValueChange;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.inbox.Precedence;
import org.gantryris.order.ImagingOrder;
import org.gantryris.order.OrderMoved;
import org.gantryris.order.Orders;
import org.gantryris.order.Ownership;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.patient.Observation;
import org.gantryris.patient.Patient;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.PatientIntake;
import org.gantryris.patient.PatientMerges;
import org.gantryris.patient.Patients;
import org.gantryris.patient.Separations;
import org.gantryris.patient.Visit;
import org.gantryris.patient.Visits;
import org.gantryris.performed.PerformedLinks;
import org.gantryris.store.Announcements;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Gives orders to the patient whose they are: one that was placed for the wrong patient, or those of a merge that was wrong. */
@ApplicationScoped
@Atomic
public class OrderMoves {
    private final Sql sql;
    private final Patients patients;
    private final Visits visits;
    private final Separations separations;
    private final Orders orders;
    private final Ownership ownership;
    private final PerformedLinks links;
    private final History history;
    private final ExceptionCases cases;
    private final Announcements announcements;
    private final PatientIntake intake;
    private final Precedence precedence;

    @Inject
    public OrderMoves(
            Sql sql,
            Patients patients,
            Visits visits,
            Separations separations,
            Orders orders,
            Ownership ownership,
            PerformedLinks links,
            History history,
            ExceptionCases cases,
            Announcements announcements,
            PatientIntake intake,
            Precedence precedence) {
        this.sql = sql;
        this.patients = patients;
        this.visits = visits;
        this.separations = separations;
        this.orders = orders;
        this.ownership = ownership;
        this.links = links;
        this.history = history;
        this.cases = cases;
        this.announcements = announcements;
        this.intake = intake;
        this.precedence = precedence;
    }

    /**
     * The keys are Gantry's own.
     *
     * @param addedSince the procedures that were ordered while the two were one; each stays with the survivor, as an exception
     */
    public record Unmerged(long patientId, List<Long> addedSince) implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            mentions.patient(patientId);
        }
    }

    /** Moves the procedure's whole order, with any that shares its accession number. */
    @Needs(Permission.MERGE)
    public void move(long procedureId, long patientId, String typedReason) {
        String reason = Refusal.reasonForCorrection(typedReason);
        List<Long> both = new ArrayList<>(
                sql.numbers("select patient_id from scheduled_step where procedure_id = ?", procedureId));
        both.add(patientId);
        patients.lockAll(both);
        ImagingOrder order = orders.procedure(procedureId).order();
        Patient patient = patients.lock(patientId);
        if (order.patient().id() == patient.id()) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT, "patient", "same-patient", "The order is this patient's already");
        }
        ownership.withCompanions(List.of(order)).forEach(each -> reassign(each, patient, reason, false));
    }

    /** The hospital's word that a visit or account, with its orders, is another patient's. */
    public void moveVisit(Identifier priorPatient, Identifier number, PatientFacts facts) {
        Optional<Long> priorKey = patients.keyOf(priorPatient);
        patients.lockAll(Stream.concat(priorKey.stream(), patients.keyOf(facts.id()).stream())
                .toList());
        Patient patient = intake.record(facts, PatientIntake.Authority.REGISTRATION);
        Patient former = priorKey.map(patients::lock).orElse(patient);
        List<Visit> named = former.id() == patient.id() ? List.of() : visits.named(former, number);
        if (named.isEmpty() && visits.named(patient, number).isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.UNKNOWN,
                    PatientMerges.PRIOR_ID,
                    "unknown-visit",
                    "Patient %s has no visit or account %s, so nothing was moved",
                    priorPatient,
                    number);
        }
        for (Visit visit : named) {
            if (precedence.on(visit).admits("patient of the visit", true)) {
                List<ImagingOrder> its = ownership.ordersOf(former).stream()
                        .filter(order -> order.visit().id() == visit.id())
                        .toList();
                visits.give(visit, patient);
                visits.movedAway(former, number);
                ownership
                        .withCompanions(its)
                        .forEach(order -> reassign(order, patient, "The hospital has moved visit " + number, true));
            }
        }
    }

    /** The retired patient is given by their patient ID, or by Gantry's own key. */
    @Needs(Permission.MERGE)
    public Unmerged unmerge(long survivorId, String retiredId, String typedReason) {
        String reason = Refusal.reasonForCorrection(typedReason);
        Separations.Separation separation = separations.separate(survivorId, retiredId, reason);
        Patient restored = separation.restored();
        Patient survivor = separation.survivor();
        List<ImagingOrder> theirs = ownership.ordersOf(survivor).stream()
                .filter(order -> separation.orderIds().contains(order.id()))
                .toList();
        ownership.withCompanions(theirs).forEach(order -> give(order, restored, reason, true));
        List<Long> addedSince = new ArrayList<>();
        for (ImagingOrder order : ownership.ordersOf(survivor)) {
            if (order.visit().patientId() != survivor.id()) {
                ownership.give(order, survivor, visitOf(order, survivor));
            }
            if (order.id() > separation.lastOrderId()) {
                order.procedures().forEach(procedure -> addedSince.add(flag(procedure, restored)));
            }
        }
        if (!separation.doubts().isEmpty()) {
            cases.raise(
                    ExceptionCase.Kind.CHANGED_WHILE_MERGED,
                    restored.id(),
                    "%s has kept what may be about %s: %s. Check both records"
                            .formatted(survivor.label(), restored.label(), String.join("; ", separation.doubts())),
                    List.of(),
                    List.of(survivor.id()));
        }
        return new Unmerged(restored.id(), addedSince);
    }

    private long flag(RequestedProcedure procedure, Patient restored) {
        cases.raise(
                ExceptionCase.Kind.ORDERED_WHILE_MERGED,
                procedure.id(),
                "%s was ordered while %s was merged into %s; say whose it is"
                        .formatted(
                                procedure.accessionNumber(),
                                restored.label(),
                                procedure.order().patient().label()),
                List.of(),
                List.of(restored.id()));
        return procedure.id();
    }

    /** Somebody has said whose the order is. What came with it about the patient stays behind, so a person has to look at that. */
    private void reassign(ImagingOrder order, Patient patient, String reason, boolean keepsNumber) {
        Patient former = order.patient();
        Long[] procedures =
                order.procedures().stream().map(RequestedProcedure::id).toArray(Long[]::new);
        List<String> leftBehind = new ArrayList<>(former.observations().stream()
                .filter(seen -> seen.at() != null
                        && !patient.details().list(seen.kind()).contains(seen.value())
                        && cameWith(procedures, seen))
                .map(seen -> seen.kind().label() + (seen.kind() == Detail.PREGNANCY ? "" : " " + seen.value()))
                .toList());
        leftBehind.addAll(sql.list(Fragment.of("""
                select 'the allergy to ' || agent as what from exam_record where procedure_id = any(?) and reaction <> ''
                union select 'the answers of the ' || form || ' screening' from screening
                where procedure_id = any(?) and patient_id = ? and not withdrawn""", procedures, procedures, former.id()), row -> row.text("what")));
        give(order, patient, reason, keepsNumber);
        order.procedures()
                .forEach(procedure -> cases.resolve(
                        ExceptionCase.Kind.ORDERED_WHILE_MERGED, procedure.id(), "Moved to " + patient.label()));
        if (!leftBehind.isEmpty()) {
            cases.raise(
                    ExceptionCase.Kind.WARNINGS_LEFT_BEHIND,
                    patient.id(),
                    "An order has moved from %s to %s, but what came with it has not: %s. Check both records"
                            .formatted(former.label(), patient.label(), String.join("; ", leftBehind)),
                    List.of(procedures),
                    List.of(former.id()));
        }
    }

    /** A measure may carry the time at which it was taken, so only an allergy's or alert's time tells its message. */
    private boolean cameWith(Long[] procedures, Observation seen) {
        return !sql.numbers("""
                select id from history where procedure_id = any(?) and event in ('ORDERED', 'ORDER_CHANGED') and actor = ?
                    and (? or ?::timestamptz between at - interval '1 second' and at + interval '1 minute')""", procedures, seen.source(), seen.dated(), seen.at())
                .isEmpty();
    }

    private void give(ImagingOrder order, Patient patient, String reason, boolean keepsNumber) {
        Patient former = order.patient();
        Visit formerVisit = order.visit();
        Identifier formerNumber = order.placerNumberInForce();
        ownership.give(order, patient, visitOf(order, patient));
        if (!keepsNumber) {
            order.lapsePlacerNumber();
        }
        ValueChange change = ValueChange.of("patient", former.label(), patient.label());
        for (RequestedProcedure procedure : order.procedures()) {
            announcements.announce(new OrderMoved(procedure, former, formerVisit, formerNumber, keepsNumber));
            history.record(
                    Event.ORDER_MOVED_AWAY,
                    former.id(),
                    null,
                    reason,
                    List.of(change.within(procedure.accessionNumber())));
            orders.record(Event.ORDER_MOVED, procedure, reason, change);

            links.reviewImages(procedure);
        }
    }

    private Visit visitOf(ImagingOrder order, Patient patient) {
        return order.visit().patientId() == patient.id() ? order.visit() : visits.insteadOf(order.visit(), patient);
    }
}
