package org.gantryris.schedule;

import java.time.Instant;
import org.gantryris.common.AboutNobody;

/** A time in which a station takes no bookings, such as a day of maintenance. */
@AboutNobody
public record Closure(long id, String station, Instant start, Instant end, String reason) {
    public Interval time() {
        return new Interval(start, end);
    }
}
