package org.gantryris.common;

import java.time.Instant;

/** A time as a sender wrote it. One that lacks seconds, or falls into the hour that a clock change repeats, is a span. */
public record Moment(Instant earliest, Instant latest) {
    public static Moment of(Instant time) {
        return new Moment(time, time);
    }

    public boolean isSurelyBefore(Instant other) {
        return latest.isBefore(other);
    }
}
