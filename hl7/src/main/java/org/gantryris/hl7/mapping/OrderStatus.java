package org.gantryris.hl7.mapping;

import org.gantryris.order.ProcedureStatus;

/** ORC-5, HL7 table 0038. */
public final class OrderStatus {
    private OrderStatus() {}

    public static String of(ProcedureStatus status) {
        return switch (status) {
            case ORDERED, NO_SHOW -> "HD";
            case SCHEDULED, ARRIVED -> "SC";
            case STARTED -> "IP";
            case COMPLETED, REPORTED -> "CM";
            case DISCONTINUED -> "DC";
            case CANCELLED -> "CA";
        };
    }
}
