package org.gantryris.order;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
import org.gantryris.inbox.Claims;
import org.gantryris.inbox.Precedence;
import org.gantryris.patient.Patient;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.PatientIntake;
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

    /** The fact that a new order, and not only a change, has brought the procedure. */
    private static final String PLACED = "placed";

    private static final List<String> TABLES_OF_AN_ORDER =
            List.of("visit", "imaging_order", "requested_procedure", "scheduled_step");

    private final Records records;
    private final Sql sql;
    private final Visits visits;
    private final Orders orders;
    private final Clock clock;
    private final PatientIntake patients;
    private final Precedence precedence;
    private final LateChanges lateChanges;
    private final StudyUids studyUids;

    @Inject
    public OrderIntake(
            Records records,
            Sql sql,
            Visits visits,
            Orders orders,
            Clock clock,
            PatientIntake patients,
            Precedence precedence,
            LateChanges lateChanges,
            StudyUids studyUids) {
        this.records = records;
        this.sql = sql;
        this.visits = visits;
        this.orders = orders;
        this.clock = clock;
        this.patients = patients;
        this.precedence = precedence;
        this.lateChanges = lateChanges;
        this.studyUids = studyUids;
    }

    private enum Intent {
        PLACE,
        CHANGE,
        /** A change that comes with the news that the exam has begun, so its time is the actual one. */
        DESCRIBE
    }

    /** Placing a known order again updates it, adds the procedures that it lacks, and revives it if it was cancelled. */
    public OrderReceipt place(Placer placer, OrderRequest request) {
        return take(placer, request, Intent.PLACE);
    }

    /** Procedures that the request does not mention stay as they are. */
    public OrderReceipt change(Placer placer, OrderRequest request) {
        return take(placer, request, Intent.CHANGE);
    }

    /** As {@link #change}, for a request without procedures: each that is still to be done gets the same change. */
    public OrderReceipt changeAll(Placer placer, OrderRequest request, ProcedureRequest forEach) {
        take(placer, request, Intent.CHANGE);
        records.flush();
        ImagingOrder order = orders.get(request, placer.patient());
        List<RequestedProcedure> toBeDone = order.procedures().stream()
                .filter(procedure -> procedure.status() != ProcedureStatus.CANCELLED && !procedure.hasBegun())
                .toList();
        toBeDone.forEach(procedure -> update(placer, procedure, forEach, request, Intent.CHANGE));
        if (toBeDone.isEmpty()) {
            precedence.warn("Every exam of the order has begun or is cancelled, so none has changed");
        }
        return OrderReceipt.of(order, order.procedures(), true);
    }

    /** As {@link #change}, from a placer that knows the exam to have begun. */
    public OrderReceipt describe(Placer placer, OrderRequest request) {
        return take(placer, request, Intent.DESCRIBE);
    }

    private OrderReceipt take(Placer placer, OrderRequest request, Intent intent) {
        Instant since = clock.instant();
        PatientFacts facts = placer.patient();
        Patient patient = facts == null
                ? orders.get(request, null).patient()
                : patients.record(facts, PatientIntake.Authority.ORDER);
        records.flush();
        if (intent == Intent.PLACE) {
            records.reserveKeys(TABLES_OF_AN_ORDER);
        }
        OrderCandidates candidates = new OrderCandidates(sql, request);
        ImagingOrder order = order(placer, request, patient, candidates);
        boolean wasDone =
                !order.procedures().isEmpty() && order.procedures().stream().allMatch(RequestedProcedure::isDone);
        List<RequestedProcedure> touched = new ArrayList<>();
        for (ProcedureRequest given : request.procedures()) {
            ProcedureRequest asked = facts == null ? given : given.withAllergiesBeyond(facts, patient);
            RequestedProcedure known = ProcedureMatching.find(order, asked, touched, mayRecode(order, request, intent))
                    .orElse(null);
            candidates.refuseTaken(asked, order, known);
            RequestedProcedure procedure =
                    known == null ? add(placer, order, asked, intent) : update(placer, known, asked, request, intent);
            if (known == null && (wasDone || candidates.hasAccessionOfDoneExam(asked))) {
                lateChanges.addedUnderUsedNumbers(procedure);
            }
            touched.add(procedure);
        }
        patient.tiePregnancyToOrder(order.visit(), since, clock.instant());
        return OrderReceipt.of(order, touched.isEmpty() ? order.procedures() : touched, true);
    }

    /** A new order with another code adds a procedure, unless it is the very order that a change has overtaken. */
    private boolean mayRecode(ImagingOrder order, OrderRequest request, Intent intent) {
        if (request.procedures().size() != 1) {
            return false;
        }
        if (intent != Intent.PLACE || order.procedures().size() != 1) {
            return intent != Intent.PLACE;
        }
        RequestedProcedure only = order.procedures().get(0);
        Claims claims = precedence.on(only);
        return claims.isOlder(OrderNews.CODE)
                && (!claims.isOlder(PLACED)
                        || ProcedureMatching.wasCalledSo(
                                only, request.procedures().get(0)));
    }

    private ImagingOrder order(Placer placer, OrderRequest request, Patient patient, OrderCandidates candidates) {
        Optional<OrderCandidates.Candidate> found = candidates.meant(patient.id());
        if (found.isPresent()) {
            if (found.get().patientId() != patient.id()) {
                throw Orders.ofAnotherPatient(request);
            }
            ImagingOrder order = records.get(ImagingOrder.class, found.get().orderId());
            Claims claims = precedence.on(order);
            boolean newestVisit = placer.visit().number() == null || claims.admits("visit", false);
            order.update(
                    request,
                    newestVisit ? visits.forOrder(patient, placer.visit(), order.visit()) : order.visit(),
                    claims);
            return order;
        }
        if (request.procedures().isEmpty()) {
            throw noProcedure();
        }
        Visit visit = visits.forOrder(patient, placer.visit(), null);
        ImagingOrder order = new ImagingOrder(patient, visit, request, clock.instant());
        if (placer.visit().number() != null) {
            precedence.on(order).admits("visit", true);
        }
        order.update(request, visit, precedence.on(order));
        records.add(order);
        return order;
    }

    private RequestedProcedure update(
            Placer placer, RequestedProcedure procedure, ProcedureRequest given, OrderRequest request, Intent intent) {
        Claims claims = precedence.on(procedure);
        boolean cancelled = procedure.status() == ProcedureStatus.CANCELLED;
        if (cancelled && intent != Intent.PLACE && !claims.isOlder(OrderNews.STATUS)) {
            throw new Refusal(
                            Refusal.Reason.CONFLICT,
                            IdentifierKind.ORDER_NUMBER.name(),
                            "order-cancelled",
                            "Order %s is cancelled; place it anew to have it done",
                            procedure.order().numbers())
                    .concerning(List.of(procedure.id()));
        }
        boolean placing = intent == Intent.PLACE && claims.admits(OrderNews.STATUS, cancelled);
        if (cancelled && !placing) {
            claims.overtake(OrderNews.STATUS);
        }
        if (intent == Intent.PLACE) {
            claims.admits(PLACED, false);
        }
        ProcedureRequest asked = OrderNews.of(given, procedure, claims);
        procedure.rememberNames(given);
        if (intent != Intent.DESCRIBE) {
            tryAgainIfAsked(procedure, asked, placing);
        }
        ProcedureLabel before = procedure.label();
        ProcedureLabel orderedBefore = procedure.orderedAs();
        procedure.update(asked, placer.site());
        if (intent != Intent.DESCRIBE) {
            lateChanges.askedAgain(procedure, asked, request, placing, placer.site());
        }
        boolean redefined = !before.code().value().equals(procedure.code().value());
        new StepPlanner(
                        procedure,
                        procedure.orderedAs() == null ? asked : asked.withoutCodes(),
                        placer.site(),
                        redefined,
                        placing,
                        clock.instant())
                .plan();
        if (precedence.isOvertaken()) {
            orders.recordIfChanged(Event.ORDER_CHANGED, procedure, "");
        } else {
            orders.record(
                    Event.ORDER_CHANGED,
                    procedure,
                    redefined ? "was " + before.code().value() : "");
        }
        if (!Objects.equals(orderedBefore, procedure.orderedAs())) {
            lateChanges.relabelled(procedure);
        }
        if (before.side() != null
                && !asked.side().given()
                && Side.namedIn(procedure.label().title()).isEmpty()) {
            precedence.warn(procedure.accessionNumber() + " has no side now, since its new code came without one");
        }
        warnOfHold(procedure);
        return procedure;
    }

    /** A step that was broken off is wanted again if it gets a later time, or is ordered anew after a cancel. */
    private void tryAgainIfAsked(RequestedProcedure procedure, ProcedureRequest asked, boolean placing) {
        Instant start = asked.steps().get(0).start();
        if (procedure.status() != ProcedureStatus.DISCONTINUED) {
            return;
        }
        ScheduledStep broken = procedure.steps().stream()
                .filter(step -> step.state() == StepState.DISCONTINUED)
                .findFirst()
                .orElseThrow();
        boolean later = start != null
                && !start.equals(broken.requestedStart())
                && start.isAfter(requireNonNull(broken.start()));
        if (broken.doubt() == null ? placing : later) {
            broken.withLater()
                    .filter(step -> step.may(Transition.REINSTATE))
                    .forEach(step -> step.reinstate(clock.instant()));
        }
    }

    public void warnOfHold(RequestedProcedure procedure) {
        if (procedure.steps().stream().anyMatch(step -> step.state() == StepState.ON_HOLD)) {
            precedence.warn(procedure.accessionNumber() + " stays on hold until it is released");
        }
    }

    private RequestedProcedure add(Placer placer, ImagingOrder order, ProcedureRequest asked, Intent intent) {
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
                order,
                accession,
                procedureId,
                asked.studyUid().isEmpty() ? studyUids.next(order, asked) : asked.studyUid());
        Claims claims = precedence.on(procedure);
        if (intent == Intent.PLACE) {
            List.of(OrderNews.STATUS, PLACED).forEach(fact -> claims.admits(fact, true));
        }
        procedure.rememberNames(asked);
        procedure.update(OrderNews.of(asked, procedure, claims), placer.site());
        new StepPlanner(procedure, asked, placer.site(), true, false, clock.instant()).plan();
        records.add(procedure);
        order.add(procedure);
        orders.record(Event.ORDERED, procedure, "");
        return procedure;
    }

    /** Skips the numbers that a sender has happened to use. */
    private long freeNumber(Site site) {
        List<Long> free;
        do {
            free = sql.numbers("""
                select n from nextval('procedure_number') n where not exists (
                    select from requested_procedure where accession_number = ? || lpad(n::text, greatest(8, length(n::text)), '0'))""", site.settings().accessionPrefix());
        } while (free.isEmpty());
        return free.get(0);
    }

    private static String accession(Site site, long number) {
        return site.settings().accessionPrefix() + String.format(Locale.ROOT, "%08d", number);
    }

    private static Refusal noProcedure() {
        return new Refusal(Refusal.Reason.MISSING, PROCEDURE, "procedure-missing", "The order names no procedure");
    }
}
