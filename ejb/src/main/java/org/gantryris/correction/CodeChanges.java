package org.gantryris.correction;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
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
    private final SiteStore sites;
    private final Orders orders;
    private final Reservations reservations;
    private final Clock clock;

    @Inject
    public CodeChanges(SiteStore sites, Orders orders, Reservations reservations, Clock clock) {
        this.sites = sites;
        this.orders = orders;
        this.reservations = reservations;
        this.clock = clock;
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
        }
        orders.record(Event.ORDER_CHANGED, procedure, reason);
    }

    private void refit(ScheduledStep step, Duration duration) {
        if (!duration.equals(step.duration())) {
            step.resize(duration);
            if (!reservations.regain(step) && step.state() != StepState.ARRIVED) {
                step.awaitBooking(clock.instant());
            }
        }
    }
}
