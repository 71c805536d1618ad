package org.gantryris.site;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The habits of one sending system.
 *
 * @param characterSet used whatever a message declares
 * @param defaultCharacterSet used when a message declares none that fits
 * @param fields where this sender puts a value, when not in the usual place
 */
public record Hl7Sender(
        String name,
        Addresses addresses,
        @Nullable String characterSet,
        @Nullable String defaultCharacterSet,
        Acknowledgement acknowledgement,
        OrderReply orderReply,
        Map<Value, Place> fields) {

    public static final Hl7Sender UNLISTED =
            new Hl7Sender("", Addresses.ANY, null, null, Acknowledgement.AS_ASKED, OrderReply.ACK, Map.of());

    public enum Acknowledgement {
        AS_ASKED,
        ORIGINAL,
        ENHANCED
    }

    public enum OrderReply {
        ACK,
        ORDER_RESPONSE
    }

    public enum Value {
        ACCESSION_NUMBER,
        MODALITY,
        STATION,
        START
    }

    /** A position in a message, such as OBR-3.1. */
    public record Place(String segment, int field, int component, int subcomponent) {}
}
