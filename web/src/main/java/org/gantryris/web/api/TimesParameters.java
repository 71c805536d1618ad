package org.gantryris.web.api;

import jakarta.ws.rs.QueryParam;
import java.time.DayOfWeek;
import java.time.LocalTime;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.schedule.Times;
import org.jspecify.annotations.Nullable;

/** When in the week slots are wanted. */
public class TimesParameters {
    @QueryParam("timeFrom")
    private @Nullable String timeFrom;

    @QueryParam("timeUntil")
    private @Nullable String timeUntil;

    @QueryParam("weekdays")
    private @Nullable String weekdays;

    Times times() {
        return new Times(
                weekdays == null || weekdays.isBlank()
                        ? Times.ANY.weekdays()
                        : Stream.of(weekdays.split(",", -1))
                                .map(TimesParameters::weekday)
                                .collect(Collectors.toSet()),
                time("timeFrom", timeFrom),
                time("timeUntil", timeUntil));
    }

    private static DayOfWeek weekday(String text) {
        String start = text.strip().toUpperCase(Locale.ROOT);
        return Stream.of(DayOfWeek.values())
                .filter(day -> start.length() >= 3 && day.name().startsWith(start))
                .findFirst()
                .orElseThrow(() -> Parameters.invalid("weekdays", text, "days such as tue,thu"));
    }

    private static LocalTime time(String name, @Nullable String text) {
        if (text == null || text.matches("|24:00")) {
            return LocalTime.MIDNIGHT;
        }
        if (!text.matches("([01]?\\d|2[0-3]):[0-5]\\d")) {
            throw Parameters.invalid(name, text, "a time of day such as 13:00");
        }
        return LocalTime.parse(text.length() == 4 ? "0" + text : text);
    }
}
