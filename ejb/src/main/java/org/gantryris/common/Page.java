package org.gantryris.common;

/** A stretch of a list. */
public record Page(int offset, int limit) {
    public static final int MAX_LIMIT = 1000;

    public Page {
        if (offset < 0 || limit < 1 || limit > MAX_LIMIT) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "limit",
                    "invalid-page",
                    "The offset must not be negative, and the limit must be 1 to %s",
                    MAX_LIMIT);
        }
    }

    public static Page first(int limit) {
        return new Page(0, limit);
    }
}
