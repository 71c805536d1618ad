package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
import org.gantryris.patient.PatientFacts;
import org.gantryris.store.Announcements;
import org.gantryris.store.Atomic;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Takes the number that the hospital gives to an order which began here. */
@ApplicationScoped
@Atomic
public class PlacerNumbers {
    private final Sql sql;
    private final Orders orders;
    private final Announcements announcements;

    @Inject
    public PlacerNumbers(Sql sql, Orders orders, Announcements announcements) {
        this.sql = sql;
        this.orders = orders;
        this.announcements = announcements;
    }

    /** The request has the new placer number, and names the order by any other. The origin is the system that gave it. */
    public OrderReceipt assign(OrderRequest request, @Nullable PatientFacts patient, String origin) {
        Identifier placer = request.numbers().placer();
        if (placer == null) {
            throw refusal(Refusal.Reason.MISSING, "placer-number-missing", "The placer order number is missing");
        }
        announcements.cameFrom(origin);
        ImagingOrder order = orders.get(
                new OrderRequest(
                        new OrderNumbers(null, request.numbers().filler(), null),
                        null,
                        Details.NONE,
                        request.procedures()),
                patient);
        Identifier known = order.placerNumberInForce();
        if (known == null) {
            if (!sql.numbers(
                            "select id from imaging_order where placer_number = ? and placer_issuer = ? and id <> ?",
                            placer.value(),
                            placer.issuer(),
                            order.id())
                    .isEmpty()) {
                throw refusal(
                        Refusal.Reason.DUPLICATE,
                        "placer-number-taken",
                        "Placer order number %s belongs to another order",
                        placer);
            }
            order.number(placer, request.details());
            order.procedures()
                    .forEach(procedure ->
                            orders.record(Event.ORDER_CHANGED, procedure, "placer order number " + placer));
        } else if (!known.mayBe(placer)) {
            throw refusal(
                    Refusal.Reason.DUPLICATE,
                    "order-numbered",
                    "The order has the placer order number %s already",
                    known);
        }
        return OrderReceipt.of(order, order.procedures(), true);
    }

    private static Refusal refusal(Refusal.Reason reason, String code, String english, Object... arguments) {
        return new Refusal(reason, IdentifierKind.ORDER_NUMBER.name(), code, english, arguments);
    }
}
