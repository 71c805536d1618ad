package org.gantryris.hl7.message;

import java.io.Serializable;

/** Where in a message something is. The sequence counts segments of that name from 1; field 0 is the whole segment. */
public record Place(String segment, int sequence, int field) implements Serializable {
    @Override
    public String toString() {
        return segment
                + (field == 0 ? "" : "-" + field)
                + (sequence > 1 ? " (" + segment + " number " + sequence + ")" : "");
    }

    boolean isObservationValue() {
        return segment.equals("OBX") && field == 5;
    }
}
