package org.gantryris.site;

import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Times of the week, on the site's wall clock. */
public record WeeklyHours(Map<DayOfWeek, List<Span>> days) {
    public static final int MINUTES_A_DAY = 24 * 60;

    public static final WeeklyHours ALWAYS = new WeeklyHours(Arrays.stream(DayOfWeek.values())
            .collect(Collectors.toUnmodifiableMap(day -> day, day -> List.of(new Span(0, MINUTES_A_DAY)))));

    /** Minutes after midnight, the end excluded. A night shift ends past {@link #MINUTES_A_DAY}. */
    public record Span(int from, int until) {
        @Override
        public String toString() {
            int end = until > MINUTES_A_DAY ? until - MINUTES_A_DAY : until;
            return String.format(Locale.ROOT, "%02d:%02d-%02d:%02d", from / 60, from % 60, end / 60, end % 60);
        }
    }

    /** Such as "Mon-Fri 07:00-19:00; Sat 08:00-13:00". */
    @Override
    public String toString() {
        List<String> runs = new ArrayList<>();
        for (int first = 1, last = 1; last <= 7; last++) {
            List<Span> spans = on(DayOfWeek.of(last));
            if (last == 7 || !spans.equals(on(DayOfWeek.of(last + 1)))) {
                if (!spans.isEmpty()) {
                    runs.add(name(first)
                            + (first == last ? "" : "-" + name(last))
                            + spans.stream().map(Span::toString).collect(Collectors.joining(", ", " ", "")));
                }
                first = last + 1;
            }
        }
        return equals(ALWAYS) ? "Always" : String.join("; ", runs);
    }

    private static String name(int day) {
        return DayOfWeek.of(day).getDisplayName(TextStyle.SHORT, Locale.ENGLISH);
    }

    public boolean contains(LocalDateTime time) {
        int minute = time.getHour() * 60 + time.getMinute();
        return on(time.getDayOfWeek()).stream().anyMatch(span -> span.from() <= minute && minute < span.until())
                || on(time.getDayOfWeek().minus(1)).stream().anyMatch(span -> minute + MINUTES_A_DAY < span.until());
    }

    public List<Span> on(DayOfWeek day) {
        return days.getOrDefault(day, List.of());
    }
}
