package org.gantryris.order;

import static java.util.Objects.requireNonNullElse;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.gantryris.store.Row;
import org.jspecify.annotations.Nullable;

/** How long an exam may wait before a list calls it overdue. */
public enum Patience {
    BOOKING("1, 48, 168, 336, 720"),
    READING("1, 4, 12, 48, 168");

    /** In the order of {@link Priority}. */
    private final String hours;

    Patience(String hours) {
        this.hours = hours;
    }

    public boolean isOver(@Nullable Priority priority, Instant since, Instant now) {
        long allowed = Long.parseLong(hours.split(", ", -1)[
                List.of(Priority.values()).indexOf(requireNonNullElse(priority, Priority.ROUTINE))]);
        return since.plus(Duration.ofHours(allowed)).isBefore(now);
    }

    /** The start of a query with a procedure r, which {@link #count} reads once it is grouped by its first column. */
    public String counting(String since) {
        return "select coalesce(r.priority, 'ROUTINE') as priority, count(*), count(*) filter (where %s < now() - make_interval(hours => (array[%s])[urgency(r.priority)])) as overdue"
                .formatted(since, hours);
    }

    public static Selection.Count count(Row row) throws SQLException {
        return new Selection.Count(Priority.valueOf(row.text("priority")), row.number("count"), row.number("overdue"));
    }
}
