package org.gantryris.figures;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import org.gantryris.store.Fragment;

/** The site's days from the first to the last. */
record Days(LocalDate first, LocalDate last, ZoneId zone) {
    /** Has the columns day, day_start and day_end. A range for each day spares a change of zone for each row. */
    Fragment table() {
        long[] midnights = first.datesUntil(last.plusDays(2))
                .mapToLong(day -> day.atStartOfDay(zone).toEpochSecond())
                .toArray();
        return Fragment.of(
                """
            select ?::date + number::integer - 1 as day, to_timestamp(first) as day_start, to_timestamp(next) as day_end
            from unnest(?::bigint[], ?::bigint[]) with ordinality m (first, next, number)""",
                first,
                Arrays.copyOf(midnights, midnights.length - 1),
                Arrays.copyOfRange(midnights, 1, midnights.length));
    }
}
