package org.gantryris.inbox;

/** Something that a message has overtaken, or is held for. */
public record Awaited(Kind kind, String key) {
    /** The names are stored. */
    public enum Kind {
        /** By any of its numbers. */
        ORDER,
        /** A decision on the merge of the patient ID. */
        MERGE,
        /** An approved report, by its procedure's key. */
        REPORT,
        /** The other pieces of a long message, by the sender. */
        FRAGMENT
    }
}
