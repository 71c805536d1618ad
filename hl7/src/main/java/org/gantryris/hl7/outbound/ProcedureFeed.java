package org.gantryris.hl7.outbound;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.HexFormat;
import java.util.Set;
import java.util.function.Supplier;
import org.gantryris.common.Digests;
import org.gantryris.history.Event;
import org.gantryris.history.Happened;
import org.gantryris.hl7.mapping.OrderStatus;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.outbox.LastTold;
import org.gantryris.report.ReportVersion;
import org.gantryris.report.ReportViews;
import org.gantryris.site.Hl7Destination;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;

/** Tells each destination how a procedure differs from what it last heard, or itself said. */
@ApplicationScoped
public class ProcedureFeed {
    private static final Set<Event> REPORTS =
            Set.of(Event.REPORT_PRELIMINARY, Event.REPORT_APPROVED, Event.REPORT_AMENDED);
    private static final Set<Event> BOOKINGS =
            Set.of(Event.BOOKED, Event.UNBOOKED, Event.HELD, Event.CANCELLED, Event.NO_SHOW, Event.ORDER_CHANGED);

    @Inject
    private SiteStore sites;

    @Inject
    private Orders orders;

    @Inject
    private ReportViews reports;

    @Inject
    private LastTold told;

    @Inject
    private Dispatch dispatch;

    void tell(@Observes Happened happened) {
        Long procedureId = happened.procedureId();
        Site site = sites.lastKnown().orElse(null);
        if (procedureId == null || site == null || site.hl7Destinations().isEmpty()) {
            return;
        }
        RequestedProcedure procedure = orders.procedure(procedureId);
        for (Hl7Destination to : site.hl7Destinations()) {
            OrderSegments order = new OrderSegments(procedure, to, site);
            if (to.role() == Hl7Destination.Role.ARCHIVE) {
                schedule(order);
            } else {
                status(order);
                if (BOOKINGS.contains(happened.event())) {
                    appointment(order, happened);
                }
            }
            if (REPORTS.contains(happened.event())) {
                send(order, "report", () -> report(order));
            }
        }
    }
    /** IHE's Procedure Scheduled and Procedure Updated. An archive hears of the start from the modality. */
    private void schedule(OrderSegments order) {
        String stage = switch (order.procedure().status()) {
            case SCHEDULED, ARRIVED, STARTED -> "SC";
            case COMPLETED, REPORTED -> "CM";
            case DISCONTINUED -> "DC";
            case ORDERED, NO_SHOW, CANCELLED -> "CA";
        };
        String state = stage.matches("SC|CM") ? stage + fingerprint(order.steps("", "")) : stage;
        String before = replace(order, "order", state);
        boolean known = !before.isEmpty() && !before.equals("CA");
        if (state.equals(before) || (!known && stage.equals("CA"))) {
            return;
        }
        if (!known) {
            send(order, "scheduled", () -> order.forArchive("NW", "SC"));
        }
        if (stage.matches("CA|DC")) {
            send(order, stage.equals("CA") ? "cancelled" : "discontinued", () -> order.forArchive(stage, "CA"));
        } else if (known || stage.equals("CM")) {
            send(order, stage.equals("CM") ? "completed" : "updated", () -> order.forArchive("XO", stage));
        }
    }
    /** IHE's Filler Order Management. */
    private void status(OrderSegments order) {
        String status = OrderStatus.of(order.procedure().status());
        String state = status + fingerprint(order.request());
        String before = replace(order, "order", state);
        if (before.isEmpty() && order.procedure().order().numbers().placer() == null) {
            send(order, "new order", () -> order.forPlacer("SN", status));
        } else if (!before.startsWith(status)) {
            String control = switch (status) {
                case "CA" -> "OC";
                case "DC" -> "OD";
                default -> "SC";
            };
            send(order, "status " + status, () -> order.forPlacer(control, status));
        } else if (!before.equals(state)) {
            send(order, "changed", () -> order.forPlacer("XX", status));
        }
    }

    private void appointment(OrderSegments order, Happened happened) {
        AppointmentSegments appointment = new AppointmentSegments(order.procedure(), order.to(), order.site());
        String slots = appointment.slots();
        // A step gives up its slot when it is done, and that cancels nothing.
        if (order.procedure().steps().stream().anyMatch(step -> step.status().hasBegun())
                && happened.event() == Event.ORDER_CHANGED) {
            return;
        }
        String before = replace(order, "appointment", slots);
        if (slots.equals(before)) {
            return;
        }
        if (!slots.isEmpty()) {
            send(order, "booked", () -> appointment.message(before.isEmpty() ? "S12" : "S13", "Booked", ""));
        } else if (happened.event() == Event.NO_SHOW) {
            send(order, "no-show", () -> appointment.message("S26", "Noshow", ""));
        } else {
            send(order, "cancelled", () -> appointment.message("S15", "Cancelled", happened.note()));
        }
    }

    private Outgoing report(OrderSegments order) {
        ReportVersion version = reports.newest(order.procedure().id()).orElseThrow();
        return ReportSegments.message(
                order,
                version,
                version.hasDocument()
                        ? reports.document(version.procedureId(), version.number())
                                .value()
                        : null);
    }

    private String replace(OrderSegments order, String topic, String state) {
        return told.replace(Dispatch.recipient(order.to()), order.procedure().id(), topic, state);
    }

    private void send(OrderSegments order, String what, Supplier<Outgoing> message) {
        dispatch.send(
                order.to(),
                order.site(),
                order.procedure().order().patient().id(),
                order.procedure().accessionNumber() + " " + what,
                message);
    }

    private static String fingerprint(String text) {
        return " " + HexFormat.of().formatHex(Digests.sha256(text), 0, 12);
    }
}
