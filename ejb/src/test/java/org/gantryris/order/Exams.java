package org.gantryris.order;

import java.time.Instant;
import java.util.List;
import org.gantryris.common.Code;
import org.gantryris.common.Details;
import org.gantryris.patient.Patient;
import org.gantryris.patient.Visit;

/** Procedures that were never stored. */
final class Exams {
    static final Instant NOW = Instant.parse("2031-03-03T08:00:00Z");

    private Exams() {}

    static ImagingOrder order() {
        Patient patient = new Patient() {
            @Override
            public long id() {
                return 1;
            }
        };
        return new ImagingOrder(
                patient, new Visit() {}, new OrderRequest(OrderNumbers.NONE, null, Details.NONE, List.of()), NOW);
    }

    static RequestedProcedure procedure(ImagingOrder order, String accessionNumber, String code) {
        RequestedProcedure procedure = new RequestedProcedure(
                order, accessionNumber, "RP" + code, "1.2." + order.procedures().size());
        procedure.relabel(new ProcedureLabel(new Code(code, "", code), null));
        order.add(procedure);
        return procedure;
    }

    /** Brought there in the usual way. */
    static ScheduledStep step(StepState state) {
        RequestedProcedure procedure = procedure(order(), "A1", "CTHEAD");
        ScheduledStep step = new ScheduledStep(procedure, 0, "S1", NOW);
        procedure.add(step);
        if (state != StepState.ORDERED) {
            step.schedule(NOW, NOW);
        }
        switch (state) {
            case ORDERED, SCHEDULED -> {}
            case ON_HOLD -> step.hold(NOW);
            case ARRIVED -> step.arrive(NOW);
            case EXPIRED -> step.expire(NOW);
            case NO_SHOW -> step.noShow(NOW);
            case CANCELLED -> step.cancel(NOW);
            case STARTED, COMPLETED, DISCONTINUED -> step.perform(Transition.PERFORM, state, NOW, null, NOW);
        }
        step.takeChanges();
        return step;
    }
}
