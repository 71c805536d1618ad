package org.gantryris.web.commands;

import static java.util.Objects.requireNonNull;

import java.time.DayOfWeek;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.gantryris.common.Refusal;
import org.gantryris.site.Station;
import org.gantryris.site.WeeklyHours;
import org.jspecify.annotations.Nullable;

/** The fields of a station, whose hours and blocks are easier to type in another shape than the site file's. */
final class StationFields {
    private StationFields() {}

    static void ask(EntryForm entry, @Nullable Station station) {
        entry.text("name", "Name", 3);
        entry.text("modality", "Modality", 3).hint("CT, MR, US, …");
        entry.text("location", "Location", station == null ? 3 : 6);
        entry.forget("hours");
        for (DayOfWeek day : DayOfWeek.values()) {
            if (station != null && !station.hours().equals(WeeklyHours.ALWAYS)) {
                entry.preset(
                        "hours." + key(day),
                        station.hours().on(day).isEmpty() ? "closed" : spans(station.hours(), day));
            }
            entry.text("hours." + key(day), day.getDisplayName(TextStyle.FULL, Locale.ENGLISH), 3)
                    .hint(day == DayOfWeek.MONDAY ? "07:00-19:00; all empty: always" : "");
        }
        entry.choice("mpps", "Sends MPPS", 3, "true", "false");
        entry.forget("blocks");
        List<List<String>> rows = new ArrayList<>();
        for (Station.Block block : station == null ? List.<Station.Block>of() : station.blocks()) {
            Arrays.stream(DayOfWeek.values())
                    .filter(day -> !block.hours().on(day).isEmpty())
                    .collect(Collectors.groupingBy(
                            day -> spans(block.hours(), day),
                            LinkedHashMap::new,
                            Collectors.mapping(StationFields::key, Collectors.joining(", "))))
                    .forEach((times, days) -> rows.add(List.of(days, times, block.purpose())));
        }
        rows.add(List.of("", "", ""));
        for (int i = 0; i < rows.size(); i++) {
            entry.form
                    .ask(
                            "blocks." + i + ".days",
                            "Block " + (i + 1) + ": days",
                            "text",
                            rows.get(i).get(0))
                    .width(3)
                    .hint("mon-fri");
            entry.form
                    .ask(
                            "blocks." + i + ".times",
                            "Block " + (i + 1) + ": times",
                            "text",
                            rows.get(i).get(1))
                    .width(3)
                    .hint("08:00-10:00");
            entry.form
                    .ask(
                            "blocks." + i + ".for",
                            "Block " + (i + 1) + ": reserved for",
                            "text",
                            rows.get(i).get(2))
                    .hint("inpatients, procedure codes");
        }
    }

    /** Puts the blocks back into the site file's shape. */
    static Map<String, Object> read(Map<String, Object> typed) {
        typed.computeIfPresent(
                "blocks",
                (key, rows) -> ((List<?>) rows)
                        .stream().map(row -> block((Map<?, ?>) row)).toList());
        return typed;
    }

    private static Map<String, Object> block(Map<?, ?> row) {
        if (row.size() < 3) {
            throw new Refusal(
                    Refusal.Reason.MISSING,
                    "",
                    "block-incomplete",
                    "A block needs its days, its times, and what it is reserved for");
        }
        Map<Boolean, List<String>> purposes = Arrays.stream(
                        String.valueOf(row.get("for")).split(" *, *"))
                .collect(Collectors.partitioningBy("inpatients"::equalsIgnoreCase));
        return Map.of(
                "hours",
                Map.of(String.valueOf(row.get("days")), String.valueOf(row.get("times"))),
                "procedures",
                requireNonNull(purposes.get(false)),
                "inpatients",
                String.valueOf(!requireNonNull(purposes.get(true)).isEmpty()));
    }

    private static String key(DayOfWeek day) {
        return day.name().substring(0, 3).toLowerCase(Locale.ROOT);
    }

    private static String spans(WeeklyHours hours, DayOfWeek day) {
        return hours.on(day).stream().map(WeeklyHours.Span::toString).collect(Collectors.joining(", "));
    }
}
