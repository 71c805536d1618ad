package org.gantryris.site.file;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.MonthDay;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.site.WeeklyHours;

/** Reads {@code {mon-fri: "07:00-12:00, 13:00-19:00", sat: "08:00-13:00"}}. */
final class HoursGrammar {
    private static final Pattern SPAN = Pattern.compile("(\\d{1,2}):([0-5]\\d) *[-\u2013] *(\\d{1,2}):([0-5]\\d)");
    private static final String EXAMPLE = "times such as \"07:00-19:00\", or closed";

    private HoursGrammar() {}

    static WeeklyHours read(Setting hours) {
        Map<DayOfWeek, List<WeeklyHours.Span>> week = new EnumMap<>(DayOfWeek.class);
        hours.children().forEach((days, times) -> {
            for (DayOfWeek day : days(days, times)) {
                if (week.put(day, spans(times)) != null) {
                    throw times.mistake(
                            "the hours of " + day.getDisplayName(TextStyle.FULL, Locale.ENGLISH) + " are given twice");
                }
            }
        });
        return new WeeklyHours(Map.copyOf(week));
    }

    static String holiday(Setting day) {
        try {
            return day.text().length() == 5
                    ? MonthDay.parse("--" + day.text()).toString().substring(2)
                    : LocalDate.parse(day.text()).toString();
        } catch (DateTimeException e) {
            throw day.mustBe("days such as 2030-04-22, or 12-25 for every year");
        }
    }

    private static List<DayOfWeek> days(String text, Setting place) {
        List<DayOfWeek> days = new ArrayList<>();
        for (String range : text.split(",", -1)) {
            String[] ends = range.split("-", 2);
            DayOfWeek last = day(ends[ends.length - 1], place);
            for (DayOfWeek day = day(ends[0], place); day != last; day = day.plus(1)) {
                days.add(day);
            }
            days.add(last);
        }
        return days;
    }

    private static DayOfWeek day(String text, Setting place) {
        String word = text.strip().toUpperCase(Locale.ROOT);
        return Arrays.stream(DayOfWeek.values())
                .filter(day -> word.length() >= 3 && day.name().startsWith(word))
                .findFirst()
                .orElseThrow(() ->
                        place.mistake("\"" + text + "\" is not a day; write mon, tue, ... or a range such as mon-fri"));
    }

    private static List<WeeklyHours.Span> spans(Setting times) {
        List<WeeklyHours.Span> spans = new ArrayList<>();
        for (Setting item : times.list()) {
            if (!item.text().equalsIgnoreCase("closed")) {
                for (String text : item.text().split(",", -1)) {
                    spans.add(span(text.strip(), item));
                }
            }
        }
        return List.copyOf(spans);
    }

    private static WeeklyHours.Span span(String text, Setting place) {
        Matcher span = SPAN.matcher(text);
        if (!span.matches()) {
            throw place.mustBe(EXAMPLE);
        }
        int from = Integer.parseInt(span.group(1)) * 60 + Integer.parseInt(span.group(2));
        int until = Integer.parseInt(span.group(3)) * 60 + Integer.parseInt(span.group(4));
        if (from >= WeeklyHours.MINUTES_A_DAY || until > WeeklyHours.MINUTES_A_DAY || from == until) {
            throw place.mustBe(EXAMPLE);
        }
        return new WeeklyHours.Span(from, until > from ? until : until + WeeklyHours.MINUTES_A_DAY);
    }
}
