package org.gantryris.hl7.outbound;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.gantryris.common.Digests;
import org.gantryris.dose.DoseViews;
import org.gantryris.history.Event;
import org.gantryris.history.Happened;
import org.gantryris.hl7.mapping.OrderStatus;
import org.gantryris.order.OrderMoved;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.outbox.LastTold;
import org.gantryris.outbox.Outbox;
import org.gantryris.report.ReportPdfs;
import org.gantryris.report.ReportVersion;
import org.gantryris.report.ReportViews;
import org.gantryris.site.Hl7Destination;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;

/** Tells each destination how a procedure differs from what it last heard, or itself said. */
@ApplicationScoped
public class ProcedureFeed {
    private static final String MOVED = "The exam is another patient's";
    private static final Set<Event> REPORTS =
            Set.of(Event.REPORT_PRELIMINARY, Event.REPORT_APPROVED, Event.REPORT_AMENDED, Event.ORDER_MOVED);
    private static final Set<Event> BOOKINGS = Set.of(
            Event.BOOKED,
            Event.UNBOOKED,
            Event.HELD,
            Event.CANCELLED,
            Event.NO_SHOW,
            Event.ORDER_CHANGED,
            Event.REOPENED,
            Event.ORDER_MOVED);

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

    @Inject
    private Clock clock;

    @Inject
    private Outbox outbox;

    @Inject
    private ReportPdfs pdfs;

    @Inject
    private DoseViews doses;

    void tell(@Observes Happened happened) {
        Long procedureId = happened.procedureId();
        Site site = sites.lastKnown().orElse(null);
        if (procedureId == null || site == null || site.hl7Destinations().isEmpty()) {
            return;
        }
        RequestedProcedure procedure = orders.procedure(procedureId);
        for (Hl7Destination to : site.hl7Destinations()) {
            OrderSegments order =
                    new OrderSegments(procedure, Filing.of(procedure), to, site, clock.instant(), happened.note());
            if (to.role() == Hl7Destination.Role.ARCHIVE) {
                schedule(order);
            } else {
                status(order);
                if (BOOKINGS.contains(happened.event())) {
                    appointment(order, happened);
                }
            }
            if (REPORTS.contains(happened.event())) {
                reports.standing(procedureId)
                        .ifPresent(version -> outbox.carryingReport(procedureId, () -> report(order, version)));
            } else if (happened.event() == Event.REPORT_WITHDRAWN) {
                outbox.carryingReport(
                        procedureId,
                        () -> withdrawReport(
                                order,
                                happened.note(),
                                reports.newest(procedureId)
                                        .orElseThrow()
                                        .findings()
                                        .author()));
            }
        }
    }

    /** Takes back under the former patient all that a destination heard. The history entry that follows tells it anew. */
    void takeBack(@Observes OrderMoved move) {
        sites.lastKnown()
                .ifPresent(site -> site.hl7Destinations().forEach(to -> {
                    OrderSegments former = new OrderSegments(
                            move.procedure(),
                            new Filing(
                                    move.formerPatient(),
                                    move.formerVisit(),
                                    move.formerPlacerNumber(),
                                    Filing.of(move.procedure()).placerAsSent()),
                            to,
                            site,
                            clock.instant(),
                            MOVED);
                    withdrawReport(former, MOVED, "");
                    if (to.role() == Hl7Destination.Role.ARCHIVE) {
                        if (isKnownToArchive(replace(former, "order", "CA"))) {
                            send(former, "cancelled", () -> former.forArchive("CA", "CA"));
                        }
                    } else {
                        takeBackFromPlacer(former, move.keepsNumber());
                    }
                }));
    }

    private void takeBackFromPlacer(OrderSegments former, boolean keepsNumber) {
        if (!replace(former, "appointment", "").isEmpty()) {
            send(former, "cancelled", () -> appointmentOf(former).message("S15", "Cancelled", MOVED));
        }
        if (keepsNumber) {
            OrderSegments order = new OrderSegments(
                    former.procedure(), Filing.of(former.procedure()), former.to(), former.site(), former.at(), "");
            send(
                    order,
                    "changed",
                    () -> order.forPlacer("XX", OrderStatus.of(order.procedure().status())));
        } else if (!replace(former, "order", "").startsWith("CA")) {
            send(former, "status CA", () -> former.forPlacer("OC", "CA"));
        }
    }

    private static boolean isKnownToArchive(String told) {
        return !told.isEmpty() && !told.equals("CA");
    }

    private static AppointmentSegments appointmentOf(OrderSegments order) {
        return new AppointmentSegments(order.procedure(), order.filing(), order.to(), order.site());
    }
    /** IHE's Procedure Scheduled and Procedure Updated. An archive hears of the start from the modality. */
    private void schedule(OrderSegments order) {
        String stage = switch (order.procedure().status()) {
            case SCHEDULED, ARRIVED, STARTED -> "SC";
            case COMPLETED, REPORTED -> "CM";
            case DISCONTINUED -> "DC";
            case ORDERED, NO_SHOW, CANCELLED -> "CA";
        };
        String state = stage.matches("SC|CM") ? stage + fingerprint(order.plan()) : stage;
        String before = replace(order, "order", state);
        boolean known = isKnownToArchive(before);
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
        Optional<String> statusOfRest = order.procedure().order().procedures().stream()
                .map(other -> OrderStatus.of(other.status()))
                .filter(other -> !other.matches("CA|DC"))
                .findFirst();
        if (before.isEmpty() && order.filing().placerNumber() == null) {
            if (!status.equals("CA")) {
                send(order, "new order", () -> order.forPlacer("SN", status));
            }
        } else if (!before.startsWith(status) && status.matches("CA|DC") && statusOfRest.isPresent()) {
            send(order, "procedure given up", () -> order.withoutProcedure(statusOfRest.get()));
        } else if (!before.startsWith(status)) {
            String control = switch (status) {
                case "CA" -> "OC";
                case "DC" -> "OD";
                default -> "SC";
            };
            send(order, "status " + status, () -> order.forPlacer(control, status));
        } else if (!before.equals(state) && !status.equals("CA")) {
            send(order, "changed", () -> order.forPlacer("XX", status));
        }
    }

    private void appointment(OrderSegments order, Happened happened) {
        AppointmentSegments appointment = appointmentOf(order);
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

    private void report(OrderSegments order, ReportVersion version) {
        replace(order, "report", "sent");
        send(
                order,
                "report",
                () -> ReportSegments.message(
                        order,
                        version,
                        order.to().dose() ? doses.inWords(version.procedureId()).value() : "",
                        version.hasDocument() || order.to().pdf()
                                ? pdfs.of(version.procedureId(), version.number())
                                        .value()
                                : null));
    }

    private void withdrawReport(OrderSegments order, String reason, String by) {
        if (!replace(order, "report", "").isEmpty()) {
            send(order, "report withdrawn", () -> ReportSegments.withdrawal(order, reason, by, clock.instant()));
        }
    }

    private String replace(OrderSegments order, String topic, String state) {
        return told.replace(Dispatch.recipient(order.to()), order.procedure().id(), topic, state);
    }

    private void send(OrderSegments order, String what, Supplier<Outgoing> message) {
        dispatch.send(
                order.to(),
                order.site(),
                order.filing().patient().id(),
                order.procedure().studyUid(),
                order.procedure().accessionNumber() + " " + what,
                message);
    }

    private static String fingerprint(String text) {
        return " " + HexFormat.of().formatHex(Digests.sha256(text), 0, 12);
    }
}
