package org.gantryris.hl7.intake;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.gantryris.common.Identifier;
import org.gantryris.common.Refusal;
import org.gantryris.correction.OrderMoves;
import org.gantryris.hl7.mapping.PatientMapping;
import org.gantryris.hl7.mapping.VisitMapping;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Value;
import org.gantryris.patient.Admissions;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.PatientMerges;
import org.gantryris.patient.VisitEvent;

/** Admission, discharge and transfer, and changes of identity. */
@ApplicationScoped
public class AdtMessages {
    private static final Map<String, VisitEvent> VISIT_EVENTS = Map.ofEntries(
            Map.entry("A01", VisitEvent.ADMIT),
            Map.entry("A02", VisitEvent.TRANSFER),
            Map.entry("A03", VisitEvent.DISCHARGE),
            Map.entry("A04", VisitEvent.REGISTER),
            Map.entry("A05", VisitEvent.PLAN),
            Map.entry("A06", VisitEvent.TO_INPATIENT),
            Map.entry("A07", VisitEvent.TO_OUTPATIENT),
            Map.entry("A08", VisitEvent.UPDATE),
            Map.entry("A09", VisitEvent.DEPART),
            Map.entry("A10", VisitEvent.ARRIVE),
            Map.entry("A11", VisitEvent.UNDO_ADMIT),
            Map.entry("A12", VisitEvent.UNDO_TRANSFER),
            Map.entry("A13", VisitEvent.UNDO_DISCHARGE),
            Map.entry("A38", VisitEvent.UNDO_PLAN));

    @Inject
    private Admissions admissions;

    @Inject
    private PatientMerges merges;

    @Inject
    private OrderMoves moves;

    void apply(Delivery delivery) {
        Message message = delivery.message();
        PatientMapping patients = delivery.patients();
        try {
            switch (message.event()) {
                case "A28" -> add(patients.facts(patients.onlyPid()));
                case "A31", "A60" -> admissions.recordPerson(patients.facts(patients.onlyPid()));
                case "A37" -> unlink(delivery);
                case "A18", "A34", "A36", "A39", "A40" ->
                    forEachPair(delivery, (mrg, facts) -> merge(delivery, mrg, facts));
                case "A47" ->
                    forEachPair(delivery, (mrg, facts) -> merges.changeId(patients.identifier(mrg, 1), facts));
                case "A44", "A45" -> forEachPair(delivery, (mrg, facts) -> move(delivery, mrg, facts));
                default ->
                    admissions.recordVisit(
                            Optional.ofNullable(VISIT_EVENTS.get(message.event()))
                                    .orElseThrow(delivery::unsupportedEvent),
                            patients.facts(patients.onlyPid()),
                            VisitMapping.facts(message, delivery.site().zone()));
            }
        } catch (Refusal refusal) {
            throw Hl7Error.of(refusal, message.first("PID").place(3));
        }
    }

    private void add(PatientFacts facts) {
        if (!merges.question(facts.id())) {
            admissions.recordPerson(facts);
        }
    }

    private void unlink(Delivery delivery) {
        delivery.requirePatient();
        List<Boolean> questioned = delivery.message().all("PID").stream()
                .map(pid -> merges.question(delivery.patients().identifier(pid, 3)))
                .toList();
        if (!questioned.contains(true)) {
            delivery.warnings().add("No merge of these patients stands");
        }
    }

    /** Before version 2.4 the prior ID may be in MRG-4, and a merge may be about the account alone. */
    private void merge(Delivery delivery, Segment mrg, PatientFacts facts) {
        PatientMapping patients = delivery.patients();
        String event = delivery.message().event();
        boolean inMrg4 = !event.equals("A40")
                && patients.chosen(mrg, 1).isEmpty()
                && patients.chosen(mrg, 4).isPresent();
        Identifier prior = patients.identifier(mrg, inMrg4 ? 4 : 1);
        if (event.matches("A18|A36") && prior.equals(facts.id())) {
            admissions.recordPerson(facts);
        } else {
            merges.merge(prior, facts);
        }
    }

    /** Without a prior patient, it moves between two accounts of one patient. */
    private void move(Delivery delivery, Segment mrg, PatientFacts facts) {
        Message message = delivery.message();
        Value field = message.event().equals("A44")
                ? mrg.field(3).or(message.first("PID").field(18))
                : mrg.field(5).or(message.first("PV1").field(19));
        Identifier number = VisitMapping.number(field);
        if (number == null) {
            throw field.error(
                    Hl7Error.Kind.REQUIRED_FIELD_MISSING, "The number of the visit or account to move is missing");
        }
        PatientMapping patients = delivery.patients();
        moves.moveVisit(patients.chosen(mrg, 1).isPresent() ? patients.identifier(mrg, 1) : facts.id(), number, facts);
    }

    /** Each MRG goes with the PID in the same position, or with the only one. */
    private static void forEachPair(Delivery delivery, BiConsumer<Segment, PatientFacts> change) {
        delivery.requirePatient();
        List<Segment> pids = delivery.message().all("PID");
        List<Segment> priors = delivery.message().all("MRG");
        if (priors.isEmpty() || (pids.size() > 1 && pids.size() != priors.size())) {
            throw new Hl7Error(
                    Hl7Error.Kind.SEGMENT_SEQUENCE,
                    delivery.message().first("MRG").place(1),
                    "Each PID needs one MRG with the prior patient ID");
        }
        for (int i = 0; i < priors.size(); i++) {
            Segment pid = pids.get(Math.min(i, pids.size() - 1));
            Segment mrg = priors.get(i);
            try {
                change.accept(mrg, delivery.patients().facts(pid));
            } catch (Refusal refusal) {
                throw Hl7Error.of(
                        refusal, refusal.subject().equals(PatientMerges.PRIOR_ID) ? mrg.place(1) : pid.place(3));
            }
        }
    }
}
