package org.gantryris.site;

import org.jspecify.annotations.Nullable;

/**
 * A system that is to hear of changes over HL7.
 *
 * @param application its MSH-3 in the messages that it sends, and so MSH-5 in those that it gets
 * @param facility the same for MSH-4 and MSH-6; may be empty
 * @param offsets whether every time is written with its offset
 * @param pdf whether each report comes with a PDF, also one that was not given any
 * @param dose whether each report's text ends with the exam's radiation dose
 */
public record Hl7Destination(
        String name,
        Role role,
        String host,
        int port,
        boolean tls,
        String version,
        String application,
        String facility,
        @Nullable String characterSet,
        boolean offsets,
        boolean pdf,
        boolean dose) {
    public enum Role {
        HIS,
        ARCHIVE
    }
}
