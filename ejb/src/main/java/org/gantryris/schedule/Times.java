package org.gantryris.schedule;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;

/** When in the week a slot may start. An end that is not after the start lies in the next day. */
public record Times(Set<DayOfWeek> weekdays, LocalTime from, LocalTime until) {
    public static final Times ANY = new Times(Set.of(DayOfWeek.values()), LocalTime.MIDNIGHT, LocalTime.MIDNIGHT);

    /** In order. */
    List<Interval> within(Interval period, ZoneId zone) {
        if (equals(ANY)) {
            return List.of(period);
        }
        return LocalDate.ofInstant(period.start(), zone)
                .minusDays(1)
                .datesUntil(LocalDate.ofInstant(period.end(), zone).plusDays(1))
                .filter(day -> weekdays.contains(day.getDayOfWeek()))
                .map(day -> new Interval(
                        day.atTime(from).atZone(zone).toInstant(),
                        day.plusDays(until.isAfter(from) ? 0 : 1)
                                .atTime(until)
                                .atZone(zone)
                                .toInstant()))
                .filter(period::overlaps)
                .map(period::shared)
                .toList();
    }
}
