package org.gantryris.site;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The habits of one sending system.
 *
 * @param characterSet used whatever a message declares
 * @param defaultCharacterSet used when a message declares none that fits
 * @param fields where this sender puts a value, when not in the usual place
 * @param timeZone for times without an offset: the site's, that of MSH-7, or a zone's name
 * @param patientIdIssuer for its patient IDs that name none; empty for the site's
 * @param codes its own codes, in capitals, each with the standard's or the catalogue's
 */
public record Hl7Sender(
        String name,
        Addresses addresses,
        @Nullable String characterSet,
        @Nullable String defaultCharacterSet,
        Acknowledgement acknowledgement,
        OrderReply orderReply,
        Map<Value, Place> fields,
        String timeZone,
        String patientIdIssuer,
        Map<Table, Map<String, String>> codes) {
    public static final String SITE_ZONE = "site";
    public static final String HEADER_ZONE = "header";

    public static final Hl7Sender UNLISTED = new Hl7Sender(
            "", Addresses.ANY, null, null, Acknowledgement.AS_ASKED, OrderReply.ACK, Map.of(), SITE_ZONE, "", Map.of());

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

    /** The values for which a sender can have codes of its own. */
    public enum Table {
        ORDER_CONTROL("orderControl"),
        ORDER_STATUS("orderStatus"),
        PRIORITY("priority"),
        PROCEDURE("procedure"),
        MODALITY("modality"),
        SIDE("side"),
        APPOINTMENT_STATUS("appointmentStatus"),
        RESULT_STATUS("resultStatus"),
        SEX("sex"),
        PATIENT_CLASS("patientClass");

        private final String key;

        Table(String key) {
            this.key = key;
        }

        public String key() {
            return key;
        }
    }

    /** A position in a message, such as OBR-3.1. */
    public record Place(String segment, int field, int component, int subcomponent) {}
}
