package org.gantryris.dicom.services.worklist;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.gantryris.dicom.services.values.DicomTimes;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.worklist.Criterion;
import org.gantryris.worklist.Field;
import org.jspecify.annotations.Nullable;

/** Reads the value of a key as a criterion. */
final class MatchingKeys {
    /** Far more than a device sends; it bounds the size of the SQL. */
    private static final int MAX_KEY_LENGTH = 1024;

    private static final int MAX_UID_LIST_LENGTH = 65_536;
    private static final Pattern NUMBER = Pattern.compile("\\+?(\\d+\\.?\\d*|\\.\\d+)([eE]\\+?\\d)?");

    private MatchingKeys() {}

    /** The key's value, or empty if it matches everything. */
    static String restriction(DataSet keys, int tag) throws DimseException {
        String value = keys.getString(tag, "").strip();
        Vr vr = Dictionary.vr(tag);
        if (value.length() > (vr == Vr.UI ? MAX_UID_LIST_LENGTH : MAX_KEY_LENGTH)) {
            throw bad(tag, "is too long");
        }
        String nothing = switch (vr) {
            case PN -> "*^= ";
            case DA, TM -> "*- ";
            // A device that cannot send an empty binary value sends zero.
            case US -> "0";
            default -> "*";
        };
        return value.chars().allMatch(c -> nothing.indexOf(c) >= 0) ? "" : value;
    }

    /** For all but dates and times. */
    static Criterion criterion(int tag, Field field, String value) throws DimseException {
        if (field.type() == Field.Type.NAME) {
            return new Criterion.Name(field, value);
        }
        if (field.type() == Field.Type.NUMBER) {
            return number(tag, field, value);
        }
        Vr vr = Dictionary.vr(tag);
        List<String> values = vr.isDelimited()
                ? Arrays.stream(value.split("\\\\", -1)).map(String::strip).toList()
                : List.of(value);
        return new Criterion.Text(field, values, vr != Vr.UI);
    }

    /** Either of date and time may be empty. Together they are one period, from start with start to end with end. */
    static Criterion period(
            WorklistAttribute.Value date,
            String dates,
            WorklistAttribute.@Nullable Value time,
            String times,
            ZoneId zone)
            throws DimseException {
        Range<LocalDate> days = range(date.tag(), dates, DicomTimes::date, DicomTimes::date);
        int timeTag = time == null ? date.tag() : time.tag();
        Range<LocalTime> hours = range(timeTag, times, DicomTimes::time, DicomTimes::endOf);
        LocalTime first = requireNonNullElse(hours.from(), LocalTime.MIN);
        LocalTime last = requireNonNullElse(hours.to(), DicomTimes.END_OF_DAY);
        LocalDateTime from = days.from() == null ? null : days.from().atTime(first);
        // On one day, or on none, times that run backwards are a night shift's.
        boolean overnight = first.isAfter(last)
                && date.field().type() == Field.Type.INSTANT
                && Objects.equals(days.from(), days.to());
        LocalDateTime to =
                days.to() == null ? null : days.to().plusDays(overnight ? 1 : 0).atTime(last);
        if (dates.isEmpty() ? first.isAfter(last) && !overnight : from != null && to != null && from.isAfter(to)) {
            boolean daysReversed =
                    days.from() != null && days.to() != null && days.from().isAfter(days.to());
            throw bad(daysReversed ? date.tag() : timeTag, "is a range that ends before it starts");
        }
        if (date.field().type() == Field.Type.INSTANT) {
            return dates.isEmpty()
                    ? new Criterion.TimeOfDay(date.field(), first, last, zone)
                    : new Criterion.Between(
                            date.field(),
                            from == null ? null : earliest(from, zone),
                            to == null ? null : latest(to, zone));
        }
        if (time == null || times.isEmpty()) {
            return new Criterion.Between(date.field(), days.from(), days.to());
        }
        return dates.isEmpty()
                ? new Criterion.Between(time.field(), first, last)
                : new Criterion.DateAndTime(date.field(), time.field(), from, to);
    }

    // A bound in the hour that clocks skip lies at the change; one in the hour that they repeat takes in both.
    private static Instant earliest(LocalDateTime time, ZoneId zone) {
        java.time.zone.ZoneOffsetTransition change = zone.getRules().getTransition(time);
        return change != null && change.isGap()
                ? change.getInstant()
                : time.atZone(zone).toInstant();
    }

    private static Instant latest(LocalDateTime time, ZoneId zone) {
        java.time.zone.ZoneOffsetTransition change = zone.getRules().getTransition(time);
        return change != null && change.isGap()
                ? change.getInstant().minus(1, ChronoUnit.MICROS)
                : time.atZone(zone).withLaterOffsetAtOverlap().toInstant();
    }

    static DimseException bad(int tag, String what) {
        return new DimseException(Status.IDENTIFIER_DOES_NOT_MATCH_SOP_CLASS, Tag.toString(tag) + " " + what)
                .withOffendingElements(List.of(tag));
    }

    private static Criterion number(int tag, Field field, String value) throws DimseException {
        if (value.contains("*") || value.contains("?")) {
            return new Criterion.Text(field.asText(), List.of(value), true);
        }
        Range<BigDecimal> range = range(tag, value, MatchingKeys::decimal, MatchingKeys::decimal);
        return new Criterion.Between(field, range.from(), range.to());
    }

    private static BigDecimal decimal(String text) {
        if (!NUMBER.matcher(text).matches()) {
            throw new NumberFormatException();
        }
        return new BigDecimal(text);
    }

    private record Range<T>(@Nullable T from, @Nullable T to) {}

    private static <T> Range<T> range(int tag, String value, Function<String, T> lower, Function<String, T> upper)
            throws DimseException {
        String[] ends = value.split("-", 2);
        String from = ends[0].strip();
        String to = ends[ends.length - 1].strip();
        try {
            return new Range<>(from.isEmpty() ? null : lower.apply(from), to.isEmpty() ? null : upper.apply(to));
        } catch (DateTimeException | NumberFormatException e) {
            throw bad(tag, "is not a valid " + Dictionary.vr(tag) + " value or range");
        }
    }
}
