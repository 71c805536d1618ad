package org.gantryris.schedule;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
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
import org.gantryris.order.StepStatus;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.Patients;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.gantryris.store.Atomic;
import org.jspecify.annotations.Nullable;

/** Takes appointments from a hospital that schedules elsewhere. Its word holds, even against a closed or taken slot. */
@ApplicationScoped
@Atomic
public class HospitalAppointments {
    private final Orders orders;
    private final OrderIntake intake;
    private final Patients patients;
    private final Reservations reservations;

    @Inject
    public HospitalAppointments(Orders orders, OrderIntake intake, Patients patients, Reservations reservations) {
        this.orders = orders;
        this.intake = intake;
        this.patients = patients;
        this.reservations = reservations;
    }

    /** Books or moves. An appointment for no known order is an order itself. */
    public void book(Placer placer, OrderRequest request) {
        PatientFacts patient = placer.patient();
        if (patient != null) {
            // The lock comes first, so that an order which arrives at the same time is found.
            patients.record(patient, placer.authority());
        }
        Optional<ImagingOrder> known = orders.find(request, patient);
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
            Optional<ProcedureRequest> own = request.procedures().stream()
                    .filter(p -> ProcedureMatching.hasCode(procedure, p))
                    .findFirst();
            StepRequest asked = own.orElse(request.procedures().get(0)).steps().get(0);
            next = book(placer, procedure, asked, own.isPresent() || next == null ? asked.start() : next);
        }
    }

    /** An order outlives its appointment and waits for the next; an appointment that was its own order is cancelled. */
    public void cancel(Placer placer, OrderRequest request, String reason) {
        ImagingOrder order = orders.get(request, placer.patient());
        if (order.isFromAppointment()) {
            change(placer, order, request, ScheduledStep::cancel, Event.CANCELLED, reason);
        } else {
            change(placer, order, request, ScheduledStep::awaitBooking, Event.UNBOOKED, reason);
        }
    }

    public void noShow(Placer placer, OrderRequest request) {
        change(placer, orders.get(request, placer.patient()), request, ScheduledStep::noShow, Event.NO_SHOW, "");
    }

    private void change(
            Placer placer,
            ImagingOrder order,
            OrderRequest request,
            Consumer<ScheduledStep> change,
            Event event,
            String note) {
        for (RequestedProcedure procedure : meant(order, request)) {
            List<ScheduledStep> waiting = procedure.steps().stream()
                    .filter(step -> step.status().isWaiting())
                    .toList();
            waiting.forEach(change);
            if (!waiting.isEmpty()) {
                orders.record(event, procedure, note);
            }
        }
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
            if (step.status().isWaiting() || step.status() == StepStatus.NO_SHOW) {
                Instant start = end != null ? end.plus(step.gap()) : wanted != null ? wanted : step.start();
                if (start == null) {
                    throw new Refusal(Refusal.Reason.MISSING, "start", "start-missing", "The appointment has no start");
                }
                place(placer.site(), step, end == null ? asked : StepRequest.NONE, start);
                end = start.plus(step.duration());
            }
        }
        if (end != null) {
            orders.record(Event.BOOKED, procedure, "");
        }
        return end;
    }

    private void place(Site site, ScheduledStep step, StepRequest asked, Instant start) {
        Optional<Station> station = (asked.stations().isEmpty() ? step.stations() : asked.stations())
                .stream().findFirst().flatMap(site::station);
        step.appoint(asked, start);
        if (station.isPresent()) {
            step.book(
                    station.get(),
                    start,
                    reservations.clash(step, station.get().aeTitle(), start).isPresent());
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
