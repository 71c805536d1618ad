package org.gantryris.fhir.rest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.jspecify.annotations.Nullable;

/** The time that a date of any precision covers. From is included and until is not; null leaves that end open. */
public record Span(@Nullable ZonedDateTime from, @Nullable ZonedDateTime until) {
    private static final Pattern DATE = Pattern.compile(
            "(\\d{4})(?:-(\\d\\d)(?:-(\\d\\d)(?:T(\\d\\d:\\d\\d)(:\\d\\d(\\.\\d{1,9})?)?(Z|[-+ ]\\d\\d:\\d\\d)?)?)?)?");

    /** A time without an offset is the site's. A plus sign that was not encoded arrives as a space. */
    public static Span of(String text, ZoneId zone) {
        Matcher date = DATE.matcher(text);
        try {
            if (!date.matches()) {
                throw new DateTimeException(text);
            }
            ZonedDateTime from = LocalDate.of(
                            Integer.parseInt(date.group(1)),
                            Integer.parseInt(requireNonNullElse(date.group(2), "1")),
                            Integer.parseInt(requireNonNullElse(date.group(3), "1")))
                    .atTime(
                            date.group(4) == null
                                    ? LocalTime.MIDNIGHT
                                    : LocalTime.parse(date.group(4) + requireNonNullElse(date.group(5), "")))
                    .atZone(
                            date.group(7) == null
                                    ? zone
                                    : ZoneOffset.of(date.group(7).replace(' ', '+')));
            List<ChronoUnit> units = List.of(
                    ChronoUnit.YEARS,
                    ChronoUnit.MONTHS,
                    ChronoUnit.DAYS,
                    ChronoUnit.MINUTES,
                    ChronoUnit.SECONDS,
                    ChronoUnit.MILLIS);
            return new Span(from, from.plus(1, units.get((int) IntStream.rangeClosed(2, 6)
                    .filter(group -> date.group(group) != null)
                    .count())));
        } catch (DateTimeException e) {
            throw new FhirError(400, "\"" + text + "\" is no date such as 2030-01-31 or 2030-01-31T09:30:00+01:00");
        }
    }

    /** What a search value with its prefix admits. */
    public static Span searched(String value, ZoneId zone) {
        boolean hasPrefix = value.matches("[a-z]{2}\\d.*");
        Span span = of(hasPrefix ? value.substring(2) : value, zone);
        return switch (hasPrefix ? value.substring(0, 2) : "eq") {
            case "eq" -> span;
            case "ge" -> new Span(span.from(), null);
            case "gt", "sa" -> new Span(span.until(), null);
            case "le" -> new Span(null, span.until());
            case "lt", "eb" -> new Span(null, span.from());
            default ->
                throw new FhirError(
                        400, "A date takes the prefixes eq, ge, gt, le, lt, sa and eb, but not that of " + value);
        };
    }

    /** Null if the element has no value. */
    public static @Nullable Instant start(BaseDateTimeType element, ZoneId zone) {
        return element.getValueAsString() == null
                ? null
                : requireNonNull(of(element.getValueAsString(), zone).from()).toInstant();
    }

    public boolean holds(Instant time) {
        return (from == null || !time.isBefore(from.toInstant())) && !endsBy(time);
    }

    public boolean endsBy(Instant time) {
        return until != null && !time.isBefore(until.toInstant());
    }

    /** With the site's offset; null stays null. */
    public static @Nullable String text(@Nullable Instant time, ZoneId zone) {
        if (time == null) {
            return null;
        }
        // Before there were time zones, an offset had seconds.
        ZoneOffset offset = zone.getRules().getOffset(time);
        return DateTimeFormatter.ofPattern(
                        time.toEpochMilli() % 1000 == 0 ? "uuuu-MM-dd'T'HH:mm:ssXXX" : "uuuu-MM-dd'T'HH:mm:ss.SSSXXX",
                        Locale.ROOT)
                .format(time.atOffset(offset.getTotalSeconds() % 60 == 0 ? offset : ZoneOffset.UTC));
    }
}
