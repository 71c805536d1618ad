package org.gantryris.hl7.intake;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.gantryris.common.Identifier;
import org.gantryris.common.Refusal;
import org.gantryris.hl7.mapping.PatientMapping;
import org.gantryris.hl7.mapping.VisitMapping;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Segment;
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

    void apply(Delivery delivery) {
        Message message = delivery.message();
        PatientMapping patients = delivery.patients();
        VisitEvent event = VISIT_EVENTS.get(message.event());
        if (event != null) {
            admissions.recordVisit(
                    event,
                    patients.facts(patients.onlyPid()),
                    VisitMapping.facts(message, delivery.site().zone()));
            return;
        }
        switch (message.event()) {
            case "A28", "A31" -> admissions.recordPerson(patients.facts(patients.onlyPid()));
            case "A40" -> forEachPair(delivery, (prior, facts) -> merges.merge(prior, facts));
            case "A47" -> forEachPair(delivery, (prior, facts) -> merges.changeId(prior, facts));
            default -> throw delivery.unsupportedEvent();
        }
    }

    /** Each MRG goes with the PID in the same position, or with the only one. */
    private static void forEachPair(Delivery delivery, BiConsumer<Identifier, PatientFacts> change) {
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
                change.accept(
                        delivery.patients().identifier(mrg, 1),
                        delivery.patients().facts(pid));
            } catch (Refusal refusal) {
                throw Hl7Error.of(
                        refusal, refusal.subject().equals(PatientMerges.PRIOR_ID) ? mrg.place(1) : pid.place(3));
            }
        }
    }
}
