package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Refusal;
import org.gantryris.common.Uids;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.patient.Patient;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.Patients;
import org.gantryris.patient.Visit;
import org.gantryris.patient.Visits;
import org.gantryris.site.Site;
import org.gantryris.store.Atomic;
import org.gantryris.store.Records;
import org.gantryris.store.Sql;

/** Takes new and changed orders. Either may be the first that Gantry hears of an order, since feeds start midstream. */
@ApplicationScoped
@Atomic
public class OrderIntake {
    /** The subject of a refusal that is about the procedure as a whole. */
    public static final String PROCEDURE = "PROCEDURE";

    private final EntityManager entities;
    private final Records records;
    private final Sql sql;
    private final Patients patients;
    private final Visits visits;
    private final Orders orders;
    private final ExceptionCases cases;
    private final Clock clock;

    @Inject
    public OrderIntake(
            EntityManager entities,
            Records records,
            Sql sql,
            Patients patients,
            Visits visits,
            Orders orders,
            ExceptionCases cases,
            Clock clock) {
        this.entities = entities;
        this.records = records;
        this.sql = sql;
        this.patients = patients;
        this.visits = visits;
        this.orders = orders;
        this.cases = cases;
        this.clock = clock;
    }

    /** Placing a known order again updates it, adds the procedures that it lacks, and revives it if it was cancelled. */
    public OrderReceipt place(Placer placer, OrderRequest request) {
        return take(placer, request, true);
    }

    /** Procedures that the request does not mention stay as they are. */
    public OrderReceipt change(Placer placer, OrderRequest request) {
        return take(placer, request, false);
    }

    private OrderReceipt take(Placer placer, OrderRequest request, boolean placing) {
        PatientFacts facts = placer.patient();
        Patient patient =
                facts == null ? orders.get(request, null).patient() : patients.record(facts, placer.authority());
        entities.flush();
        OrderCandidates candidates = new OrderCandidates(sql, request);
        ImagingOrder order = order(placer, request, patient, candidates);
        List<RequestedProcedure> touched = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        for (ProcedureRequest asked : request.procedures()) {

            Optional<RequestedProcedure> known = ProcedureMatching.find(
                    order, asked, touched, !placing && request.procedures().size() == 1);
            candidates.refuseTaken(asked, order, known.orElse(null));
            touched.add(
                    known.isPresent()
                            ? update(placer, known.get(), asked, placing, warnings)
                            : add(placer, order, asked));
        }
        return OrderReceipt.of(order, touched.isEmpty() ? order.procedures() : touched, true, warnings);
    }

    private ImagingOrder order(Placer placer, OrderRequest request, Patient patient, OrderCandidates candidates) {
        Optional<OrderCandidates.Candidate> found = candidates.meant(patient.id());
        if (found.isPresent()) {
            if (found.get().patientId() != patient.id()) {
                throw Orders.ofAnotherPatient(request);
            }
            ImagingOrder order = records.get(ImagingOrder.class, found.get().orderId());
            order.update(request, visits.forOrder(patient, placer.visit(), order.visit()));
            return order;
        }
        if (request.procedures().isEmpty()) {
            throw noProcedure();
        }
        Visit visit = visits.forOrder(patient, placer.visit(), null);
        ImagingOrder order = new ImagingOrder(patient, visit, request, clock.instant());
        order.update(request, visit);
        entities.persist(order);
        return order;
    }

    private RequestedProcedure update(
            Placer placer,
            RequestedProcedure procedure,
            ProcedureRequest asked,
            boolean placing,
            List<String> warnings) {
        if (!placing && procedure.status() == ProcedureStatus.CANCELLED) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT,
                    IdentifierKind.ORDER_NUMBER.name(),
                    "order-cancelled",
                    "Order %s is cancelled; place it anew to have it done",
                    procedure.order().numbers());
        }
        String formerCode = procedure.code().value();
        ProcedureLabel orderedBefore = procedure.orderedAs();
        procedure.update(asked, placer.site());
        boolean redefined = !formerCode.equals(procedure.code().value());
        ProcedureRequest applied = procedure.orderedAs() == null ? asked : asked.withoutCodes();
        new StepPlanner(procedure, applied, placer.site(), redefined, placing, clock.instant()).plan();
        orders.record(Event.ORDER_CHANGED, procedure, redefined ? "was " + formerCode : "");
        if (!Objects.equals(orderedBefore, procedure.orderedAs())) {
            flagLateChange(procedure).ifPresent(warnings::add);
        }
        if (procedure.steps().stream().anyMatch(step -> step.state() == StepState.ON_HOLD)) {
            warnings.add(procedure.accessionNumber() + " stays on hold until it is released");
        }
        return procedure;
    }

    /** Returns the words for the sender, if the order now differs from what was performed. */
    private Optional<String> flagLateChange(RequestedProcedure procedure) {
        cases.resolve(ExceptionCase.Kind.CHANGED_AFTER_START, procedure.id(), "The order has changed again");
        Optional<String> doubt = Optional.ofNullable(procedure.orderedAs())
                .filter(procedure.label()::isOtherExamThan)
                .map(ordered -> "%s had begun as %s, and stays so; the order now asks for %s"
                        .formatted(
                                procedure.accessionNumber(), procedure.label().title(), ordered.title()));
        doubt.ifPresent(reason -> cases.raise(ExceptionCase.Kind.CHANGED_AFTER_START, procedure.id(), reason));
        return doubt;
    }

    private RequestedProcedure add(Placer placer, ImagingOrder order, ProcedureRequest asked) {
        if (asked.codes().isEmpty()
                && asked.steps().stream().allMatch(step -> step.modality().isEmpty())) {
            throw noProcedure();
        }
        String accession = asked.accessionNumber();
        String procedureId = asked.procedureId();
        if (accession.isEmpty() || procedureId.isEmpty()) {
            long number = freeNumber(placer.site());
            accession = accession.isEmpty() ? accession(placer.site(), number) : accession;
            procedureId = procedureId.isEmpty() ? "RP" + number : procedureId;
        }
        RequestedProcedure procedure = new RequestedProcedure(
                order, accession, procedureId, asked.studyUid().isEmpty() ? Uids.next() : asked.studyUid());
        procedure.update(asked, placer.site());
        new StepPlanner(procedure, asked, placer.site(), true, false, clock.instant()).plan();
        entities.persist(procedure);
        order.add(procedure);
        orders.record(Event.ORDERED, procedure, "");
        return procedure;
    }

    /** Skips the numbers that a sender has happened to use. */
    private long freeNumber(Site site) {
        long number;
        do {
            number = sql.number("select nextval('procedure_number')");
        } while (!sql.numbers("select 1 from requested_procedure where accession_number = ?", accession(site, number))
                .isEmpty());
        return number;
    }

    private static String accession(Site site, long number) {
        return site.settings().accessionPrefix() + String.format(Locale.ROOT, "%08d", number);
    }

    private static Refusal noProcedure() {
        return new Refusal(Refusal.Reason.MISSING, PROCEDURE, "procedure-missing", "The order names no procedure");
    }
}
