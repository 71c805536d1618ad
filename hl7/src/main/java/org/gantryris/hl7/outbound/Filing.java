package org.gantryris.hl7.outbound;

import org.gantryris.common.Detail;
import org.gantryris.common.Identifier;
import org.gantryris.order.ImagingOrder;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.patient.Patient;
import org.gantryris.patient.Visit;
import org.jspecify.annotations.Nullable;

/** Under which patient, visit and placer number a message names a procedure: the present ones, or those before a move. */
record Filing(Patient patient, Visit visit, @Nullable Identifier placerNumber, String placerAsSent) {
    static Filing of(RequestedProcedure procedure) {
        ImagingOrder order = procedure.order();
        return new Filing(
                order.patient(),
                order.visit(),
                order.placerNumberInForce(),
                order.details().text(Detail.PLACER_NUMBER_AS_SENT));
    }

    String[] placer() {
        return Fields.entity(placerNumber, placerAsSent);
    }
}
