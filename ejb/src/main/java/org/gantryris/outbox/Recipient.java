package org.gantryris.outbox;

/** A queue: a {@link Courier}'s protocol, and one of its destinations. */
public record Recipient(String protocol, String name) {
    @Override
    public String toString() {
        return protocol + " " + name;
    }
}
