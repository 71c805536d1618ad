package org.gantryris.hl7.message;

import org.gantryris.site.Hl7Destination;

/** The application and facility that a message came from. */
public record Origin(String application, String facility) {
    public static Origin of(Message message) {
        return new Origin(
                message.header().field(3).text(), message.header().field(4).text());
    }

    public static Origin of(Hl7Destination destination) {
        return new Origin(
                destination.application().split("\\^", -1)[0],
                destination.facility().split("\\^", -1)[0]);
    }
    /** Whether this is the system that {@link #toString} named. A facility that one side leaves out is no difference. */
    public boolean is(String named) {
        String[] parts = named.split("\\^", 2);
        return parts.length == 2
                && parts[0].equalsIgnoreCase(application)
                && (facility.isEmpty() || parts[1].isEmpty() || parts[1].equalsIgnoreCase(facility));
    }

    @Override
    public String toString() {
        return application + "^" + facility;
    }
}
