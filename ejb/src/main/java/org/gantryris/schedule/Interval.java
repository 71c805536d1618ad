package org.gantryris.schedule;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A stretch of time, its end excluded. */
public record Interval(Instant start, Instant end) {
    public static Interval ofDays(LocalDate first, int days, ZoneId zone) {
        return new Interval(
                first.atStartOfDay(zone).toInstant(),
                first.plusDays(days).atStartOfDay(zone).toInstant());
    }

    public static Interval of(Instant start, Duration length) {
        return new Interval(start, start.plus(length));
    }

    public boolean overlaps(Interval other) {
        return start.isBefore(other.end) && other.start.isBefore(end);
    }

    /** What remains of this one, in order. The holes may overlap and come in any order. */
    public List<Interval> without(Collection<Interval> holes) {
        List<Interval> rest = new ArrayList<>();
        Instant from = start;
        for (Interval hole : holes.stream()
                .filter(this::overlaps)
                .sorted(Comparator.comparing(Interval::start))
                .toList()) {
            if (from.isBefore(hole.start)) {
                rest.add(new Interval(from, hole.start));
            }
            from = hole.end.isAfter(from) ? hole.end : from;
        }
        if (from.isBefore(end)) {
            rest.add(new Interval(from, end));
        }
        return rest;
    }

    /** The part that is also in the other, which must overlap it. */
    public Interval shared(Interval other) {
        return new Interval(
                start.isAfter(other.start) ? start : other.start, end.isBefore(other.end) ? end : other.end);
    }

    Stream<Interval> inPieces(Duration length) {
        return Stream.iterate(start, end::isAfter, from -> from.plus(length)).map(from -> shared(of(from, length)));
    }
}
