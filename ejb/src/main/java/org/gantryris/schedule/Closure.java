package org.gantryris.schedule;

import java.sql.SQLException;
import java.time.Instant;
import org.gantryris.common.AboutNobody;
import org.gantryris.store.Row;

/** A time in which a station takes no bookings, such as a day of maintenance. */
@AboutNobody
public record Closure(long id, String station, Instant start, Instant end, String reason) {
    public Interval time() {
        return new Interval(start, end);
    }

    static Closure read(Row row) throws SQLException {
        return new Closure(
                row.number("id"),
                row.text("station"),
                row.instant("start_at"),
                row.instant("end_at"),
                row.text("reason"));
    }
}
