package org.gantryris.schedule;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.AboutNobody;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.gantryris.site.WeeklyHours;

/** All that decides whether a time is free, for one period. It needs no database. */
@AboutNobody
public record Diary(Site site, Interval period, List<Closure> closures, List<Booking> bookings) {
    /** A slot that a step holds. */
    public record Booking(long stepId, long patientId, String station, Interval time) {}

    /** A time that is not to be had, with the reason as the end of a sentence about the station. */
    public record Barrier(Kind kind, Interval time, String reason) {
        public enum Kind {
            CLOSED,
            BLOCKED,
            TAKEN,
            PATIENT_BUSY
        }
    }

    /** Outside the hours, on holidays, and in closures. */
    public List<Barrier> closed(Station station) {
        List<Barrier> barriers = new ArrayList<>();
        closures.stream()
                .filter(closure -> closure.station().equals(station.aeTitle()))
                .forEach(closure -> barriers.add(
                        new Barrier(Barrier.Kind.CLOSED, closure.time(), "is closed (" + closure.reason() + ")")));
        if (!station.hours().equals(WeeklyHours.ALWAYS)) {
            days().filter(site.settings()::isHoliday)
                    .forEach(day -> barriers.add(new Barrier(
                            Barrier.Kind.CLOSED, Interval.ofDays(day, 1, site.zone()), "is closed (holiday)")));
            period.without(times(station.hours()))
                    .forEach(time -> barriers.add(new Barrier(Barrier.Kind.CLOSED, time, "is closed")));
        }
        return barriers;
    }

    /** The times of one of a station's blocks. */
    public List<Barrier> blocked(Station.Block block) {
        return times(block.hours()).stream()
                .map(time -> new Barrier(Barrier.Kind.BLOCKED, time, "is reserved for " + block.purpose()))
                .toList();
    }

    /** All that keeps this demand from the station. */
    public List<Barrier> barriers(Station station, Demand demand) {
        List<Barrier> barriers = closed(station);
        station.blocks().stream()
                .filter(block -> !block.admits(demand.procedureCode(), demand.inpatient()))
                .forEach(block -> barriers.addAll(blocked(block)));
        Set<Long> own = demand.parts().stream().map(Demand.Part::stepId).collect(Collectors.toSet());
        for (Booking booking : bookings) {
            boolean samePatient = demand.patientId() != null && demand.patientId() == booking.patientId();
            if (!own.contains(booking.stepId())
                    && (samePatient || booking.station().equals(station.aeTitle()))) {
                barriers.add(new Barrier(
                        samePatient ? Barrier.Kind.PATIENT_BUSY : Barrier.Kind.TAKEN, booking.time(), "is taken"));
            }
        }
        return barriers;
    }

    /** From the day before, whose night shift may reach into the period. */
    private Stream<LocalDate> days() {
        return LocalDate.ofInstant(period.start(), site.zone())
                .minusDays(1)
                .datesUntil(LocalDate.ofInstant(period.end(), site.zone()).plusDays(1));
    }

    /** Hours are on the wall clock, so a day with a clock change is open for an hour more or less. */
    private List<Interval> times(WeeklyHours hours) {
        return days().flatMap(day -> hours.on(day.getDayOfWeek()).stream()
                        .map(span -> new Interval(at(day, span.from()), at(day, span.until()))))
                .filter(time -> time.start().isBefore(time.end()) && time.overlaps(period))
                .toList();
    }

    private Instant at(LocalDate day, int minutes) {
        LocalDateTime time = day.atStartOfDay().plusMinutes(minutes);
        java.time.zone.ZoneOffsetTransition change = site.zone().getRules().getTransition(time);
        return change != null && change.isGap()
                ? change.getInstant()
                : time.atZone(site.zone()).toInstant();
    }

    /** As if the demand's steps held no slots. */
    Diary without(Demand demand) {
        Set<Long> own = demand.parts().stream().map(Demand.Part::stepId).collect(Collectors.toSet());
        return new Diary(
                site,
                period,
                closures,
                bookings.stream()
                        .filter(booking -> !own.contains(booking.stepId()))
                        .toList());
    }

    /** As if the demand had been moved to the slot. */
    Diary with(Demand demand, Slot slot) {
        Stream<Booking> taken = slot.steps().stream()
                .map(place -> new Booking(
                        0,
                        requireNonNullElse(demand.patientId(), 0L),
                        place.station(),
                        new Interval(place.start(), place.end())));
        return new Diary(
                site,
                period,
                closures,
                Stream.concat(without(demand).bookings.stream(), taken).toList());
    }
}
