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
    @Inject
    private Sql sql;

    @Inject
    private Orders orders;

    @Inject
    private Announcements announcements;
    /** The request has the new placer number, and names the order by any other. The origin is the system that gave it. */
    public OrderReceipt assign(OrderRequest request, @Nullable PatientFacts patient, String actor, String origin) {
        Identifier placer = request.numbers().placer();
        if (placer == null) {
            throw refusal(Refusal.Reason.MISSING, "The placer order number is missing");
        }
        announcements.cameFrom(origin);
        ImagingOrder order = orders.get(
                new OrderRequest(
                        new OrderNumbers(null, request.numbers().filler(), null),
                        null,
                        Details.NONE,
                        request.procedures()),
                patient);
        Identifier known = order.numbers().placer();
        if (known == null) {
            if (!sql.numbers(
                            "select id from imaging_order where placer_number = ? and placer_issuer = ?",
                            placer.value(),
                            placer.issuer())
                    .isEmpty()) {
                throw refusal(Refusal.Reason.DUPLICATE, "Placer order number " + placer + " belongs to another order");
            }
            order.number(placer);
            order.procedures()
                    .forEach(procedure ->
                            orders.record(actor, Event.ORDER_CHANGED, procedure, "placer order number " + placer));
        } else if (!known.mayBe(placer)) {
            throw refusal(Refusal.Reason.DUPLICATE, "The order has the placer order number " + known + " already");
        }
        return OrderReceipt.of(order, order.procedures(), true);
    }

    private static Refusal refusal(Refusal.Reason reason, String message) {
        return new Refusal(reason, IdentifierKind.ORDER_NUMBER.name(), message);
    }
}
