package org.gantryris.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.gantryris.site.Site;
import org.gantryris.site.file.SiteFile;
import org.gantryris.site.file.Vocabulary;
import org.junit.jupiter.api.Test;

class SlotSearchTest {
    private static final ZoneId ZONE = ZoneId.of("Europe/Berlin");
    private static final LocalDate MONDAY = LocalDate.of(2030, 1, 7);
    private static final long PATIENT = 7;

    private static Map<String, Object> station(String title, String days, String hours) {
        return Map.of("aeTitle", title, "modality", "NM", "hours", Map.of(days, hours));
    }

    private static Site site(List<?> stations, String... holidays) {
        return SiteFile.of(
                        Map.of(
                                "site",
                                Map.of("timeZone", ZONE.getId(), "holidays", List.of(holidays)),
                                "stations",
                                stations),
                        Vocabulary.ANY)
                .site();
    }

    private static Demand.Part part(int gap, int minutes) {
        return new Demand.Part(0, "NM", Duration.ofMinutes(minutes), Duration.ofMinutes(gap));
    }

    private static Demand demand(Demand.Part... parts) {
        return new Demand("BONE", false, PATIENT, List.of(parts));
    }

    private static Diary empty(Site site, LocalDate first, int days) {
        return new Diary(site, Interval.ofDays(first, days, ZONE), List.of(), List.of());
    }

    private static Instant monday(String time) {
        return MONDAY.atTime(LocalTime.parse(time)).atZone(ZONE).toInstant();
    }

    private static List<Slot> slots(Diary diary, Demand demand) {
        return new SlotSearch(diary, demand).earliest(diary.period(), station -> true, 10_000);
    }

    private static List<String> starts(Diary diary, Demand demand) {
        return slots(diary, demand).stream()
                .map(slot -> DateTimeFormatter.ofPattern("dd HH:mmx", Locale.ROOT)
                        .format(slot.start().atZone(ZONE)))
                .toList();
    }

    @Test
    void keepsToHoursAndHolidays() {
        Site site = site(List.of(station("A", "mon-thu", "08:00-09:30, 13:00-14:00")), "01-08", "2030-01-09");
        assertThat(starts(empty(site, MONDAY, 7), demand(part(0, 60))))
                .containsExactly("07 08:00+01", "07 13:00+01", "10 08:00+01", "10 13:00+01");
    }

    @Test
    void aNightShiftReachesIntoTheNextDay() {
        assertThat(starts(empty(site(List.of(station("A", "sun", "22:00-02:00"))), MONDAY, 1), demand(part(0, 60))))
                .containsExactly("07 00:00+01", "07 01:00+01");
    }

    @Test
    void avoidsClosuresAndBookingsOfTheStationAndThePatient() {
        Diary diary = new Diary(
                site(List.of(station("A", "mon", "08:00-13:00"))),
                Interval.ofDays(MONDAY, 1, ZONE),
                List.of(new Closure(1, "A", monday("08:00"), monday("09:10"), "Service")),
                List.of(
                        new Diary.Booking(1, 1, "A", new Interval(monday("10:10"), monday("11:00"))),
                        new Diary.Booking(2, PATIENT, "B", new Interval(monday("11:30"), monday("12:00")))));
        assertThat(starts(diary, demand(part(0, 60)))).containsExactly("07 09:10+01", "07 12:00+01");
    }

    @Test
    void aBlockAdmitsOnlyThoseItIsFor() {
        Map<String, Object> station = new HashMap<>(station("A", "mon", "08:00-11:00"));
        station.put(
                "blocks",
                List.of(
                        Map.of("hours", Map.of("mon", "08:00-09:00"), "inpatients", true),
                        Map.of("hours", Map.of("mon", "09:00-10:00"), "procedures", "bone")));
        Diary diary = empty(site(List.of(station)), MONDAY, 1);
        assertThat(starts(diary, demand(part(0, 60)))).containsExactly("07 09:00+01", "07 10:00+01");
        assertThat(starts(diary, new Demand("LUNG", true, null, List.of(part(0, 60)))))
                .containsExactly("07 08:00+01", "07 10:00+01");
    }

    @Test
    void aLaterStepKeepsItsGapAndMayChangeStation() {
        Diary diary =
                empty(site(List.of(station("A", "mon", "08:00-09:00"), station("B", "mon", "12:00-12:45"))), MONDAY, 1);
        assertThat(slots(diary, demand(part(0, 15), part(180, 45))))
                .singleElement()
                .extracting(Slot::steps)
                .isEqualTo(List.of(
                        new Slot.Place("A", monday("08:45"), monday("09:00")),
                        new Slot.Place("B", monday("12:00"), monday("12:45"))));
    }

    @Test
    void theNightOfAClockChangeHasAnHourLessOrMore() {
        Site site = site(List.of(station("A", "sun", "01:00-04:00")));
        assertThat(starts(empty(site, LocalDate.of(2030, 3, 31), 1), demand(part(0, 60))))
                .containsExactly("31 01:00+01", "31 03:00+02");
        assertThat(starts(empty(site, LocalDate.of(2030, 10, 27), 1), demand(part(0, 60))))
                .containsExactly("27 01:00+02", "27 02:00+02", "27 02:00+01", "27 03:00+01");
    }
    /** The naive search asks the wall clock about every five minutes. */
    @Property(seed = "5", tries = 100)
    void agreesWithANaiveSearch(
            @ForAll @IntRange(max = 2) int season,
            @ForAll @IntRange(min = 1, max = 18) int length,
            @ForAll @IntRange(max = 40) int gap,
            @ForAll boolean twoSteps,
            @ForAll @Size(max = 30) List<@IntRange(max = 860) Integer> taken) {
        Site site = site(List.of(station("A", "mon-sun", "01:00-17:00"), station("B", "mon-sun", "20:00-09:00")));
        Interval period = Interval.ofDays(
                List.of(MONDAY, LocalDate.of(2030, 3, 30), LocalDate.of(2030, 10, 26))
                        .get(season),
                3,
                ZONE);
        List<Diary.Booking> bookings = taken.stream()
                .map(n -> new Diary.Booking(
                        1,
                        n % 10,
                        n % 3 == 0 ? "A" : "B",
                        Interval.of(period.start().plusSeconds(300L * n), Duration.ofMinutes(5L + 5L * (n % 13)))))
                .toList();
        List<String> expected = new ArrayList<>();
        for (String station : List.of("A", "B")) {
            Instant start = period.start();
            while (start.isBefore(period.end())) {
                Interval first = Interval.of(start, Duration.ofMinutes(5L * length));
                Interval second = Interval.of(first.end().plusSeconds(300L * gap), Duration.ofMinutes(30));
                boolean fits = isFree(station, first, period, bookings)
                        && (!twoSteps
                                || isFree("A", second, period, bookings)
                                || isFree("B", second, period, bookings));
                if (fits) {
                    expected.add(start + station);
                }
                start = fits ? first.end() : start.plusSeconds(300);
            }
        }
        Demand demand = twoSteps ? demand(part(0, 5 * length), part(5 * gap, 30)) : demand(part(0, 5 * length));
        assertThat(slots(new Diary(site, period, List.of(), bookings), demand).stream()
                        .map(slot -> slot.start() + slot.station())
                        .toList())
                .isNotEmpty()
                .isEqualTo(expected.stream().sorted().toList());
    }

    private static boolean isFree(String station, Interval time, Interval period, List<Diary.Booking> bookings) {
        return Stream.iterate(time.start(), time.end()::isAfter, at -> at.plusSeconds(300))
                .allMatch(at -> {
                    int hour = at.atZone(ZONE).getHour();
                    return at.isBefore(period.end())
                            && (station.equals("A") ? hour >= 1 && hour < 17 : hour >= 20 || hour < 9)
                            && bookings.stream()
                                    .noneMatch(booking -> (booking.patientId() == PATIENT
                                                    || booking.station().equals(station))
                                            && !at.isBefore(booking.time().start())
                                            && at.isBefore(booking.time().end()));
                });
    }
}
