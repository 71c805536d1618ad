package org.gantryris.hl7.message;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and writes HL7 time stamps of any precision. One without an offset is the site's time. */
public final class Times {
    private static final Pattern STAMP = Pattern.compile(
            "(\\d{4})(?:(\\d\\d)(?:(\\d\\d)(?:(\\d\\d)(?:(\\d\\d)(?:(\\d\\d)(?:\\.\\d+|\\d{1,4})?)?)?)?)?)?([+-]\\d\\d:?\\d\\d|Z)?");

    private static final DateTimeFormatter WRITTEN = DateTimeFormatter.ofPattern("uuuuMMddHHmmssxx", Locale.ROOT);

    private Times() {}
    /** To the second, with its offset. */
    public static String stamp(Instant time, ZoneId zone) {
        return WRITTEN.format(time.atZone(zone));
    }

    /** Null for no text, or for the zeros that some senders put for "unknown". */
    public static @Nullable Instant instant(Value field, String text, ZoneId zone) {
        return parse(field, text, stamp -> {
            boolean midnightAfter = number(stamp, 4, 0) == 24 && number(stamp, 5, 0) + number(stamp, 6, 0) == 0;
            LocalDateTime local = midnightAfter
                    ? date(stamp).plusDays(1).atStartOfDay()
                    : date(stamp).atTime(time(stamp));
            // A day is the same day everywhere.
            boolean shifted = stamp.group(7) != null && stamp.group(4) != null;
            return local.atZone(shifted ? ZoneOffset.of(stamp.group(7)) : zone).toInstant();
        });
    }

    public static @Nullable Instant instant(Value field, ZoneId zone) {
        return instant(field, field.text(), zone);
    }

    /** The day as written; null if the value gives no whole day. */
    public static @Nullable LocalDate day(Value field) {
        LocalDate day = parse(field, field.text(), Times::date);
        return field.text().matches("\\d{8}.*") ? day : null;
    }

    /** The time of day as written; null if the value gives none, or only midnight as padding. */
    public static @Nullable LocalTime timeOfDay(Value field) {
        LocalTime time = parse(field, field.text(), Times::time);
        return LocalTime.MIDNIGHT.equals(time) ? null : time;
    }

    private static <T> @Nullable T parse(Value field, String text, Function<Matcher, T> reader) {
        if (text.matches("0*")) {
            return null;
        }
        Matcher stamp = STAMP.matcher(text);
        if (!stamp.matches()) {
            throw field.error(Hl7Error.Kind.DATA_TYPE, "\"" + text + "\" is not a time of the form YYYYMMDDHHMMSS");
        }
        try {
            return reader.apply(stamp);
        } catch (DateTimeException e) {
            throw field.error(Hl7Error.Kind.DATA_TYPE, text + " is an impossible date or time");
        }
    }

    private static LocalDate date(Matcher stamp) {
        int year = number(stamp, 1, 0);
        if (year < 1800) {
            throw new DateTimeException("before X-rays and anybody living");
        }
        return LocalDate.of(year, number(stamp, 2, 1), number(stamp, 3, 1));
    }

    private static LocalTime time(Matcher stamp) {
        return LocalTime.of(number(stamp, 4, 0), number(stamp, 5, 0), number(stamp, 6, 0));
    }

    private static int number(Matcher stamp, int group, int otherwise) {
        return stamp.group(group) == null ? otherwise : Integer.parseInt(stamp.group(group));
    }
}
