package org.gantryris.schedule;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Refusal;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.history.Event;
import org.gantryris.inbox.Claims;
import org.gantryris.inbox.Precedence;
import org.gantryris.order.ImagingOrder;
import org.gantryris.order.OrderIntake;
import org.gantryris.order.OrderRequest;
import org.gantryris.order.Orders;
import org.gantryris.order.Placer;
import org.gantryris.order.ProcedureMatching;
import org.gantryris.order.ProcedureRequest;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepRequest;
import org.gantryris.order.StepState;
import org.gantryris.order.Transition;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.PatientIntake;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.gantryris.store.Atomic;
import org.jspecify.annotations.Nullable;

/** Takes appointments from a hospital that schedules elsewhere. Its word holds, even against a closed or taken slot. */
@ApplicationScoped
@Atomic
public class HospitalAppointments {
    private static final String APPOINTMENT = "appointment";

    private final Orders orders;
    private final OrderIntake intake;
    private final Reservations reservations;
    private final Clock clock;
    private final PatientIntake patients;
    private final Precedence precedence;

    @Inject
    public HospitalAppointments(
            Orders orders,
            OrderIntake intake,
            Reservations reservations,
            Clock clock,
            PatientIntake patients,
            Precedence precedence) {
        this.orders = orders;
        this.intake = intake;
        this.reservations = reservations;
        this.clock = clock;
        this.patients = patients;
        this.precedence = precedence;
    }

    /** Books or moves. An appointment for no known order is an order itself. */
    public void book(Placer placer, OrderRequest request) {
        PatientFacts patient = placer.patient();
        if (patient != null) {
            // The lock comes first, so that an order which arrives at the same time is found.
            patients.record(patient, PatientIntake.Authority.ORDER);
        }
        Optional<ImagingOrder> known = orders.find(request, patient);
        if (known.filter(order -> isOvertaken(order, request)).isPresent()) {
            return;
        }
        boolean describesProcedure =
                request.procedures().stream().anyMatch(asked -> !asked.codes().isEmpty());

        if (known.isEmpty()
                || (known.get().procedures().stream().allMatch(p -> p.status() == ProcedureStatus.CANCELLED)
                        && known.get().isFromAppointment())) {
            intake.place(placer, request);
        } else {
            boolean own = known.get().isFromAppointment() && describesProcedure;
            intake.change(
                    placer, own ? request : new OrderRequest(request.numbers(), null, request.details(), List.of()));
        }
        ImagingOrder order = orders.get(request, patient);
        Instant next = null;
        for (RequestedProcedure procedure : meant(order, request)) {
            precedence.on(procedure).admits(APPOINTMENT, true);
            Optional<ProcedureRequest> own = request.procedures().stream()
                    .filter(p -> ProcedureMatching.hasCode(procedure, p))
                    .findFirst();
            StepRequest asked = own.orElse(request.procedures().get(0)).steps().get(0);
            next = book(placer, procedure, asked, own.isPresent() || next == null ? asked.start() : next);
            intake.warnOfHold(procedure);
        }
    }

    /** An order outlives its appointment and waits for the next; an appointment that was its own order is cancelled. */
    public void cancel(Placer placer, OrderRequest request, String reason) {
        ImagingOrder order = orders.get(request, placer.patient());
        if (order.isFromAppointment()) {
            change(order, request, Transition.CANCEL, ScheduledStep::cancel, Event.CANCELLED, reason);
        } else {
            change(order, request, Transition.UNBOOK, ScheduledStep::awaitBooking, Event.UNBOOKED, reason);
        }
    }

    public void noShow(Placer placer, OrderRequest request) {
        change(
                orders.get(request, placer.patient()),
                request,
                Transition.MISS,
                ScheduledStep::noShow,
                Event.NO_SHOW,
                "");
    }

    private void change(
            ImagingOrder order,
            OrderRequest request,
            Transition how,
            BiConsumer<ScheduledStep, Instant> change,
            Event event,
            String note) {
        Identifier current = order.numbers().appointment();
        Identifier named = request.numbers().appointment();
        if (isOvertaken(order, request)) {
            return;
        }
        if (current != null && named != null && !current.mayBe(named)) {
            precedence.warn("The order's appointment is %s, not %s, and stays".formatted(current, named));
            return;
        }
        for (RequestedProcedure procedure : meant(order, request)) {
            precedence.on(procedure).admits(APPOINTMENT, true);
            procedure.steps().stream()
                    .filter(step -> step.status().isWaiting() && step.may(how))
                    .forEach(step -> change.accept(step, clock.instant()));
            orders.recordIfChanged(event, procedure, note);
        }
    }

    private boolean isOvertaken(ImagingOrder order, OrderRequest request) {
        List<Claims> older = meant(order, request).stream()
                .map(precedence::on)
                .filter(claims -> claims.isOlder(APPOINTMENT))
                .toList();
        older.forEach(claims -> claims.overtake(APPOINTMENT));
        return !older.isEmpty();
    }

    /** Returns when the procedure's last step ends. */
    private @Nullable Instant book(
            Placer placer, RequestedProcedure procedure, StepRequest asked, @Nullable Instant wanted) {
        if (procedure.status() == ProcedureStatus.CANCELLED) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT,
                    IdentifierKind.ORDER_NUMBER.name(),
                    "order-cancelled",
                    "Order %s is cancelled",
                    procedure.order().numbers());
        }
        Instant end = null;
        for (ScheduledStep step : procedure.steps()) {
            if (awaitsAppointment(step, wanted)) {
                Instant start = end != null ? end.plus(step.gap()) : wanted != null ? wanted : step.start();
                if (start == null) {
                    throw new Refusal(Refusal.Reason.MISSING, "start", "start-missing", "The appointment has no start");
                }
                place(placer.site(), step, end == null ? asked : StepRequest.NONE, start);
                end = start.plus(step.duration());
            }
        }
        if (end != null) {
            boolean held = procedure.steps().stream().anyMatch(step -> step.state() == StepState.ON_HOLD);
            orders.record(held ? Event.ORDER_CHANGED : Event.BOOKED, procedure, "");
        }
        return end;
    }

    /** A late repeat of the appointment at which a step was discontinued does not book it again. */
    private static boolean awaitsAppointment(ScheduledStep step, @Nullable Instant wanted) {
        boolean anotherTry = step.doubt() == ExceptionCase.Kind.DISCONTINUED_STEP
                && wanted != null
                && wanted.isAfter(requireNonNull(step.start()));
        boolean missed = step.state() == StepState.NO_SHOW && !step.procedure().isReported();
        return step.status().isWaiting() || ((missed || anotherTry) && !step.isHeld());
    }

    private void place(Site site, ScheduledStep step, StepRequest asked, Instant start) {
        Optional<Station> station = (asked.stations().isEmpty() ? step.stations() : asked.stations())
                .stream().findFirst().flatMap(site::station);
        step.appoint(asked, start, clock.instant());
        if (station.isPresent() && !step.isHeld()) {
            step.book(
                    station.get(),
                    start,
                    reservations.clash(step, station.get().aeTitle(), start).isPresent(),
                    clock.instant());
        }
    }

    private static List<RequestedProcedure> meant(ImagingOrder order, OrderRequest request) {
        List<RequestedProcedure> named = ProcedureMatching.named(order, request);
        List<RequestedProcedure> coded = named.stream()
                .filter(p -> request.procedures().stream().anyMatch(asked -> ProcedureMatching.hasCode(p, asked)))
                .toList();
        return coded.isEmpty() ? named : coded;
    }
}
