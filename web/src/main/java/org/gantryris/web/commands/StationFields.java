package org.gantryris.web.commands;

import static java.util.Objects.requireNonNull;

import java.time.DayOfWeek;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Refusal;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.gantryris.site.WeeklyHours;
import org.gantryris.web.faces.Input;
import org.jspecify.annotations.Nullable;

/** The fields of a station, whose hours and blocks are easier to type in another shape than the site file's. */
final class StationFields {
    private static final String ALL_WEEKDAYS = "mon-fri";
    private static final List<DayOfWeek> WEEKDAYS = List.of(DayOfWeek.values()).subList(0, 5);
    private static final List<String> USUAL_HOURS =
            List.of("07:00-19:00", "08:00-16:00", "08:00-12:00, 13:00-17:00", "08:00-13:00", "00:00-24:00", "closed");

    private StationFields() {}

    static void ask(EntryForm entry, @Nullable Station station, Site site) {
        entry.text("name", "Name", 3);
        entry.modality("modality", "Modality", 3, site);
        entry.text("location", "Location", station == null ? 3 : 6);
        askHours(entry, station == null ? WeeklyHours.ALWAYS : station.hours());
        entry.form.group(
                "Procedures that it can do",
                station == null || station.procedures().isEmpty());
        Map<String, String> procedures = new LinkedHashMap<>();
        site.procedures().stream()
                .filter(procedure -> station == null
                        || procedure.steps().stream()
                                .anyMatch(step -> step.modality().equals(station.modality())))
                .sorted(Comparator.comparing(CatalogueProcedure::name))
                .forEach(procedure -> procedures.put(procedure.code(), procedure.name()));
        entry.pickSome("procedures", "None ticked: all of its modality", procedures);
        askBlocks(entry, station);
    }

    private static void askHours(EntryForm entry, WeeklyHours hours) {
        entry.forget("hours");
        Function<DayOfWeek, String> written =
                day -> hours.equals(WeeklyHours.ALWAYS) ? "" : hours.on(day).isEmpty() ? "closed" : spans(hours, day);
        String usual = WEEKDAYS.stream()
                .map(written)
                .max(Comparator.comparing(times ->
                        WEEKDAYS.stream().map(written).filter(times::equals).count()))
                .orElseThrow();
        entry.form.group("Hours in which it is booked", false);
        entry.form
                .ask("hours." + ALL_WEEKDAYS, "Monday to Friday", "text", usual)
                .width(4)
                .hint("All empty: always open")
                .suggest(USUAL_HOURS);
        Stream.of(DayOfWeek.SATURDAY, DayOfWeek.SUNDAY)
                .forEach(day -> askDay(entry, day, written.apply(day)).width(4));
        entry.form.group(
                "Weekdays with other hours", WEEKDAYS.stream().map(written).allMatch(usual::equals));
        WEEKDAYS.forEach(day -> askDay(entry, day, written.apply(day).equals(usual) ? "" : written.apply(day))
                .width(4));
    }

    private static Input askDay(EntryForm entry, DayOfWeek day, String times) {
        return entry.form
                .ask("hours." + key(day), day.getDisplayName(TextStyle.FULL, Locale.ENGLISH), "text", times)
                .suggest(USUAL_HOURS);
    }

    private static void askBlocks(EntryForm entry, @Nullable Station station) {
        entry.form.group("Reserved times", station == null || station.blocks().isEmpty());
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

    /** Puts hours and blocks back into the site file's shape. */
    static Map<String, Object> read(Map<String, Object> typed) {
        typed.computeIfPresent(
                "blocks",
                (key, rows) -> ((List<?>) rows)
                        .stream().map(row -> block((Map<?, ?>) row)).toList());
        typed.computeIfPresent("hours", (key, days) -> withoutOverlap((Map<?, ?>) days));
        return typed;
    }

    private static Map<Object, Object> withoutOverlap(Map<?, ?> typed) {
        Map<Object, Object> hours = new LinkedHashMap<>(typed);
        if (hours.containsKey(ALL_WEEKDAYS)
                && WEEKDAYS.stream().map(StationFields::key).anyMatch(hours::containsKey)) {
            Object usual = hours.remove(ALL_WEEKDAYS);
            WEEKDAYS.forEach(day -> hours.putIfAbsent(key(day), usual));
        }
        return hours;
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
