package org.gantryris.site;

/** A system that is to hear of changes over HL7. */
public record Hl7Destination(String name, Role role, String host, int port, String version) {
    public enum Role {
        HIS,
        ARCHIVE
    }
}
