package org.gantryris.site;

import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Times of the week, on the site's wall clock. */
public record WeeklyHours(Map<DayOfWeek, List<Span>> days) {
    public static final int MINUTES_A_DAY = 24 * 60;

    public static final WeeklyHours ALWAYS = new WeeklyHours(Arrays.stream(DayOfWeek.values())
            .collect(Collectors.toUnmodifiableMap(day -> day, day -> List.of(new Span(0, MINUTES_A_DAY)))));

    /** Minutes after midnight, the end excluded. A night shift ends past {@link #MINUTES_A_DAY}. */
    public record Span(int from, int until) {}

    public List<Span> on(DayOfWeek day) {
        return days.getOrDefault(day, List.of());
    }
}
