package org.gantryris.hl7.message;

import static java.util.Objects.requireNonNull;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.common.Moment;
import org.jspecify.annotations.Nullable;

/** Reads and writes HL7 time stamps of any precision. One without an offset is the site's time. */
public final class Times {
    private static final Pattern STAMP = Pattern.compile(
            "(\\d{4})(?:(\\d\\d)(?:(\\d\\d)(?:(\\d\\d)(?:(\\d\\d)(?:(\\d\\d)(?:\\.\\d+|\\d{1,4})?)?)?)?)?)?([+-]\\d\\d:?\\d\\d|Z)?");

    private static final Pattern UNKNOWN = Pattern.compile("0*");
    private static final Pattern WHOLE_DAY = Pattern.compile("\\d{8}.*");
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

    /** For ordering messages: all that a time may mean. Null if there is none, or none that can be read, which is no reason to refuse. */
    public static @Nullable Moment moment(Value field, String text, ZoneId zone) {
        Matcher stamp = STAMP.matcher(text);
        if (!stamp.matches() || stamp.group(3) == null || UNKNOWN.matcher(text).matches()) {
            return null;
        }
        try {
            ZonedDateTime time = requireNonNull(instant(field, text, zone)).atZone(zone);
            ChronoUnit precision = stamp.group(6) != null
                    ? ChronoUnit.SECONDS
                    : stamp.group(5) != null ? ChronoUnit.MINUTES : ChronoUnit.HOURS;
            // Many senders pad a day with zeros.
            boolean onlyDay = time(stamp).equals(LocalTime.MIDNIGHT);
            ZonedDateTime last = stamp.group(7) == null ? time.withLaterOffsetAtOverlap() : time;
            return new Moment(
                    time.toInstant(),
                    last.plus(1, onlyDay ? ChronoUnit.DAYS : precision)
                            .toInstant()
                            .minusMillis(1));
        } catch (Hl7Error | DateTimeException e) {
            return null;
        }
    }

    public static @Nullable Moment moment(Value field, ZoneId zone) {
        return moment(field, field.text(), zone);
    }

    static Optional<ZoneId> offset(String text) {
        Matcher stamp = STAMP.matcher(text);
        try {
            return stamp.matches() ? Optional.ofNullable(stamp.group(7)).map(ZoneOffset::of) : Optional.empty();
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    /** The day as written; null if the value gives no whole day. */
    public static @Nullable LocalDate day(Value field) {
        LocalDate day = parse(field, field.text(), Times::date);
        return WHOLE_DAY.matcher(field.text()).matches() ? day : null;
    }

    /** The time of day as written; null if the value gives none, or only midnight as padding. */
    public static @Nullable LocalTime timeOfDay(Value field) {
        LocalTime time = parse(field, field.text(), Times::time);
        return LocalTime.MIDNIGHT.equals(time) ? null : time;
    }

    private static <T> @Nullable T parse(Value field, String text, Function<Matcher, T> reader) {
        if (UNKNOWN.matcher(text).matches()) {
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
