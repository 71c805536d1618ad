package org.gantryris.correction;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Change;
import org.gantryris.common.Details;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
import org.gantryris.order.OrderEntry;
import org.gantryris.order.Orders;
import org.gantryris.order.ProcedureLabel;
import org.gantryris.order.ProcedureRequest;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.Side;
import org.gantryris.order.StepRequest;
import org.gantryris.order.StepState;
import org.gantryris.schedule.Reservations;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;

/** Changes what is to be done, before it has begun. */
@ApplicationScoped
@Atomic
@Needs(Permission.REGISTER)
public class CodeChanges {
    public static final String LOSES_SLOT = "loses-slot";

    private final SiteStore sites;
    private final Orders orders;
    private final Reservations reservations;
    private final Clock clock;
    private final CurrentUser user;

    @Inject
    public CodeChanges(SiteStore sites, Orders orders, Reservations reservations, Clock clock, CurrentUser user) {
        this.sites = sites;
        this.orders = orders;
        this.reservations = reservations;
        this.clock = clock;
        this.user = user;
    }

    /** A booking stays if the new exam fits into it or the time after it is free; otherwise the order waits to be booked again. */
    public void change(long procedureId, String code, Change<Side> side, String typedReason) {
        String reason = Refusal.reasonForCorrection(typedReason);
        RequestedProcedure procedure = orders.procedure(procedureId);
        if (procedure.hasBegun()) {
            throw Refusal.conflict(
                    "exam-begun",
                    "The exam has begun as %s and stays so; if it has not, take back its start first",
                    procedure.label().title());
        }
        if (procedure.status() == ProcedureStatus.CANCELLED) {
            throw Refusal.conflict(
                    "order-cancelled",
                    "Order %s is cancelled",
                    procedure.order().numbers());
        }
        Site site = sites.current();
        // The present code need not be in the catalogue for the side to change.
        CatalogueProcedure other = code.equals(procedure.code().value()) ? null : OrderEntry.catalogued(site, code);
        boolean sideStays =
                !side.given() && other != null && Side.namedIn(other.name()).isEmpty();
        ProcedureRequest request = ProcedureRequest.of(
                other == null ? procedure.code() : other.asCode(),
                sideStays ? Change.to(procedure.label().side()) : side,
                Change.keep(),
                Details.NONE,
                StepRequest.NONE);
        ProcedureLabel label = procedure.label().after(request, site);
        if (label.equals(procedure.label())) {
            return;
        }
        orders.relabel(procedure, label);
        if (other != null) {
            procedure.steps().stream()
                    .filter(step ->
                            step.isReserved() && step.position() < other.steps().size())
                    .forEach(step ->
                            refit(step, other.steps().get(step.position()).duration()));
            procedure.steps().stream()
                    .filter(step -> step.isReserved()
                            && site.station(step.stations().get(0))
                                    .filter(station -> !station.canDo(other.code()))
                                    .isPresent())
                    .forEach(this::leaveStation);
        }
        orders.record(Event.ORDER_CHANGED, procedure, reason);
    }

    /** As {@link #change}, but it changes nothing if that would cost the exam its slot. */
    @Needs(Permission.VIEW)
    public void changeInSlot(long procedureId, String code, Change<Side> side, String reason) {
        user.require(user.may(Permission.PROTOCOL) ? Permission.PROTOCOL : Permission.REGISTER);
        List<ScheduledStep> booked = orders.procedure(procedureId).steps().stream()
                .filter(ScheduledStep::isReserved)
                .toList();
        change(procedureId, code, side, reason);
        if (!booked.stream().allMatch(ScheduledStep::isReserved)) {
            throw Refusal.conflict(
                    LOSES_SLOT, "The new exam does not fit the booking, and would have to be booked again");
        }
    }

    /** As {@link #change}, by the radiologist who protocols it. */
    @Needs(Permission.PROTOCOL)
    public void changeAtProtocolling(long procedureId, String code, Change<Side> side, String reason) {
        change(procedureId, code, side, reason);
    }

    private void refit(ScheduledStep step, Duration duration) {
        if (!duration.equals(step.duration())) {
            step.resize(duration);
            if (!reservations.regain(step) && step.state() != StepState.ARRIVED) {
                step.awaitBooking(clock.instant());
            }
        }
    }

    /** A patient who is here stays on the worklist, of the stations that can do the new exam. */
    private void leaveStation(ScheduledStep step) {
        boolean isHere = step.state() == StepState.ARRIVED;
        step.schedule(requireNonNull(step.start()), List.of(), clock.instant());
        if (!isHere) {
            step.awaitBooking(clock.instant());
        }
    }
}
