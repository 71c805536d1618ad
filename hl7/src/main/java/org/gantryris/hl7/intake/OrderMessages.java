package org.gantryris.hl7.intake;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Map;
import org.gantryris.common.Refusal;
import org.gantryris.hl7.mapping.OrderMapping;
import org.gantryris.hl7.mapping.Words;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Origin;
import org.gantryris.hl7.message.Place;
import org.gantryris.hl7.message.Value;
import org.gantryris.inbox.Precedence;
import org.gantryris.order.OrderIntake;
import org.gantryris.order.OrderProgress;
import org.gantryris.order.OrderReceipt;
import org.gantryris.order.PlacerNumbers;
import org.gantryris.site.Hl7Sender;
import org.jspecify.annotations.Nullable;

/** ORM^O01, OMG^O19 and OMI^O23, and the responses that bring a placer order number. */
@ApplicationScoped
public class OrderMessages {
    private static final Map<String, String> EVENTS = Map.of("ORM", "O01", "OMG", "O19", "OMI", "O23");

    /** By ORC-5. */
    private static final Map<String, OrderProgress.Stage> STAGES = Map.of(
            "SC", OrderProgress.Stage.SCHEDULED,
            "HD", OrderProgress.Stage.ON_HOLD,
            "IP", OrderProgress.Stage.STARTED,
            "A", OrderProgress.Stage.STARTED,
            "CM", OrderProgress.Stage.COMPLETED,
            "CA", OrderProgress.Stage.CANCELLED,
            "DC", OrderProgress.Stage.CANCELLED);

    @Inject
    private OrderIntake intake;

    @Inject
    private OrderProgress progress;

    @Inject
    private PlacerNumbers numbers;

    @Inject
    private Precedence precedence;

    void apply(Delivery delivery) {
        Message message = delivery.message();
        if (!message.event().isEmpty() && !message.event().equals(EVENTS.get(message.type()))) {
            throw delivery.unsupportedEvent();
        }
        for (OrderMapping order : OrderMapping.of(message, delivery.site(), delivery.warnings()::add)) {
            precedence.eventAt(order.eventTime());
            try {
                delivery.orders().add(new Delivery.Handled(order.control(), apply(delivery, order)));
            } catch (Refusal refusal) {
                throw advised(Hl7Error.of(refusal, order.placeOf(refusal, message.first("PID"))), order);
            } catch (Hl7Error error) {
                throw advised(error, order);
            }
        }
    }

    /** ORR^O02 and ORG^O20 that come as messages of their own. */
    void applyResponse(Delivery delivery) {
        Message message = delivery.message();
        String code = message.first("MSA").field(1).text();
        if (code.matches("[AC][ER]") || !message.first("ORC").exists()) {
            delivery.warnings().add("The response brings no placer order number");
            return;
        }
        for (OrderMapping order : OrderMapping.of(message, delivery.site())) {
            try {
                if (order.control().matches("NA|OK")) {
                    number(delivery, order);
                }
            } catch (Refusal refusal) {
                throw Hl7Error.of(refusal, order.placeOf(refusal, message.first("PID")));
            }
        }
    }

    private OrderReceipt number(Delivery delivery, OrderMapping order) {
        return numbers.assign(
                order.reference(),
                delivery.referringPlacer().patient(),
                Origin.of(delivery.message()).toString());
    }

    private OrderReceipt apply(Delivery delivery, OrderMapping order) {
        OrderProgress.Stage stage = STAGES.get(order.statusCode());
        Value control = order.first().orc().field(1);
        return switch (order.control()) {
            case "NW" -> {
                delivery.requirePatient();
                OrderReceipt placed = intake.place(delivery.placer(), order.request());
                // Placers send IP with a new order to mean that it is active, not that the exam has begun.
                yield stage == null || stage == OrderProgress.Stage.SCHEDULED || stage == OrderProgress.Stage.STARTED
                        ? placed
                        : report(delivery, order, stage);
            }
            case "XO", "XX" -> {
                if (stage == OrderProgress.Stage.CANCELLED) {
                    yield report(delivery, order, stage);
                }
                OrderReceipt changed = change(delivery, order, stage);
                yield stage == OrderProgress.Stage.COMPLETED || stage == OrderProgress.Stage.ON_HOLD
                        ? report(delivery, order, stage)
                        : changed;
            }
            case "CA", "DC", "OC", "OD" -> report(delivery, order, OrderProgress.Stage.CANCELLED);
            case "NA" -> number(delivery, order);
            case "HD" -> report(delivery, order, OrderProgress.Stage.ON_HOLD);
            case "RL" -> report(delivery, order, OrderProgress.Stage.SCHEDULED);
            case "SC" -> changeStatus(delivery, order, stage);
            case "" -> throw control.error(Hl7Error.Kind.REQUIRED_FIELD_MISSING, "The order control code is missing");
            default ->
                throw control.error(
                        Hl7Error.Kind.TABLE_VALUE_NOT_FOUND,
                        "The order control code " + order.control() + " is not supported; use NW, XO, CA, DC or SC, or "
                                + Words.advice(Hl7Sender.Table.ORDER_CONTROL));
        };
    }

    private OrderReceipt changeStatus(Delivery delivery, OrderMapping order, OrderProgress.@Nullable Stage stage) {
        if (stage == null) {
            Value status = order.status();
            throw status.isPresent()
                    ? status.error(
                            Hl7Error.Kind.TABLE_VALUE_NOT_FOUND,
                            "The order status " + status.text() + " is not supported; use SC, IP, CM, HD, CA or DC, or "
                                    + Words.advice(Hl7Sender.Table.ORDER_STATUS))
                    : status.error(Hl7Error.Kind.REQUIRED_FIELD_MISSING, "A status change needs the order status");
        }
        OrderReceipt reported = report(delivery, order, stage);
        // "Scheduled" is also how some systems tell the time that they have booked.
        boolean tellsTime = stage == OrderProgress.Stage.SCHEDULED
                && (order.first().obr().exists() || order.timingOfAll().isPresent());
        return tellsTime ? change(delivery, order, stage) : reported;
    }

    private OrderReceipt report(Delivery delivery, OrderMapping order, OrderProgress.Stage stage) {
        return progress.report(delivery.referringPlacer(), order.reference(), stage, order.reason());
    }

    private static Hl7Error advised(Hl7Error error, OrderMapping order) {
        Place place = error.place();
        boolean aboutObr18 =
                place != null && place.segment().equals("OBR") && place.field() == 18 && order.readsObr18();
        return aboutObr18 ? error.advising(OrderMapping.ABOUT_OBR_18) : error;
    }

    private OrderReceipt change(Delivery delivery, OrderMapping order, OrderProgress.@Nullable Stage stage) {
        boolean begun = stage == OrderProgress.Stage.STARTED || stage == OrderProgress.Stage.COMPLETED;
        if (begun) {
            return intake.describe(delivery.placer(), order.request());
        }
        return order.timingOfAll()
                .map(timing -> intake.changeAll(delivery.placer(), order.request(), timing))
                .orElseGet(() -> intake.change(delivery.placer(), order.request()));
    }
}
