package org.gantryris.dicom.services.values;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.jspecify.annotations.Nullable;

/** DA, TM and time zone values as devices write them. Each reader throws {@link DateTimeException} at a bad one. */
public final class DicomTimes {
    private static final Pattern DATE = Pattern.compile("(\\d{4})\\.?(\\d\\d)\\.?(\\d\\d)");

    // Colons are from before 1993. A fraction after the hour, as in 00.00, is not DICOM, but scanners send it.
    private static final Pattern TIME = Pattern.compile("(\\d\\d)(?::?(\\d\\d)(?::?(\\d\\d))?)?(?:\\.(\\d{0,6}))?");
    private static final Pattern OFFSET = Pattern.compile("[+-]\\d{4}");

    /** PostgreSQL keeps microseconds, and would round a finer end of the day up to the next. */
    public static final LocalTime END_OF_DAY = LocalTime.MAX.truncatedTo(ChronoUnit.MICROS);

    private static final int LAST_MICROSECOND_IN_NANOS = 999_999_000;
    private static final DateTimeFormatter DA = DateTimeFormatter.ofPattern("uuuuMMdd", Locale.ROOT);
    private static final DateTimeFormatter TM = DateTimeFormatter.ofPattern("HHmmss", Locale.ROOT);
    private static final DateTimeFormatter ZONE = DateTimeFormatter.ofPattern("xx", Locale.ROOT);

    private DicomTimes() {}

    public static LocalDate date(String value) {
        Matcher date = matching(DATE, value);
        return LocalDate.of(number(date, 1), number(date, 2), number(date, 3));
    }

    /** The first moment that the value covers. */
    public static LocalTime time(String value) {
        Matcher time = matching(TIME, value);
        if (number(time, 1) == 24 && number(time, 2) + number(time, 3) == 0) {
            return END_OF_DAY;
        }
        String fraction = time.group(3) == null ? "" : requireNonNullElse(time.group(4), "");
        int second = number(time, 3);
        return LocalTime.of(
                number(time, 1),
                number(time, 2),
                second == 60 ? 59 : second,
                Integer.parseInt((fraction + "000000000").substring(0, 9)));
    }

    /** The last moment that the value covers: 18 ends at 18:59:59.999999. */
    public static LocalTime endOf(String value) {
        Matcher parts = matching(TIME, value);
        LocalTime time = time(value);
        return LocalTime.of(
                time.getHour(),
                parts.group(2) == null ? 59 : time.getMinute(),
                parts.group(3) == null ? 59 : time.getSecond(),
                LAST_MICROSECOND_IN_NANOS);
    }

    /** The zone of a data set's times: the one that it names, else the given one. */
    public static ZoneId zoneOf(DataSet dataSet, ZoneId otherwise) {
        String offset = dataSet.getString(Tag.TIMEZONE_OFFSET_FROM_UTC, "").strip();
        if (offset.isEmpty() || offset.equals("*")) {
            return otherwise;
        }
        ZoneOffset zone = ZoneOffset.of(matching(OFFSET, offset).group());
        if (Math.abs(zone.getTotalSeconds()) > 14 * 3600) {
            throw new DateTimeException(offset);
        }
        return zone;
    }

    public static String format(@Nullable LocalDate date) {
        return date == null ? "" : DA.format(date);
    }

    public static String format(@Nullable LocalTime time) {
        return time == null ? "" : TM.format(time);
    }

    public static String offset(Instant at, ZoneId zone) {
        return ZONE.format(at.atZone(zone));
    }

    /** An AS value: days in the first month, months in the first two years, then years. */
    public static String age(@Nullable LocalDate born, LocalDate on) {
        if (born == null || born.isAfter(on)) {
            return "";
        }
        Period age = Period.between(born, on);
        if (age.getYears() >= 2) {
            return String.format(Locale.ROOT, "%03dY", Math.min(999, age.getYears()));
        }
        return age.toTotalMonths() == 0
                ? String.format(Locale.ROOT, "%03dD", age.getDays())
                : String.format(Locale.ROOT, "%03dM", age.toTotalMonths());
    }

    private static Matcher matching(Pattern pattern, String value) {
        Matcher matcher = pattern.matcher(value.strip());
        if (!matcher.matches()) {
            throw new DateTimeException(value);
        }
        return matcher;
    }

    private static int number(Matcher matcher, int group) {
        return Integer.parseInt(requireNonNullElse(matcher.group(group), "0"));
    }
}
