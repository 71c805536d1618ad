package org.gantryris.server.benchmark;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.order.Priority;
import org.gantryris.order.StepStatus;

/**
 * A made-up department that works every day. Its steps are numbered in the order of time: the current ones from 0, the
 * history below 0. The same seed and sizes always give the same steps.
 *
 * @param current how many steps are on the worklist
 * @param total how many there are with the history
 */
record Department(long seed, LocalDate today, int current, int total) {
    static final int MAX_STEPS = 10_000_000;
    static final ZoneId ZONE = ZoneOffset.UTC;
    static final List<String> STATIONS =
            List.of("CT1 CT2 CT3 CT4 MR1 MR2 MR3 MR4 DX1 DX2 DX3 DX4 DX5 US1 US2 US3 US4 MG1 MG2 NM1".split(" "));
    /** The devices that poll under load. */
    static final int MODALITIES = 2000;

    static final int STEPS_A_STATION = 25;
    static final int STEPS_A_DAY = STEPS_A_STATION * STATIONS.size();
    /** The current steps begin this many days before today, which is too few for any to expire. */
    static final int DAYS_BEFORE = 2;

    static final LocalTime OPENS = LocalTime.of(7, 0);
    static final LocalTime CLOSES = LocalTime.of(19, 30);
    /** Longer than any gap between the current steps, so a search for it has to pass them all. */
    static final String LONG_PROCEDURE = "MRSPINE";

    static final String TWO_STEP_PROCEDURE = "NMBONE";
    private static final long FIRST_CURRENT_KEY = 2L * MAX_STEPS;
    private static final int WAITING = 300;
    /** The patients who come again and again, and have a tenth of all exams. */
    private static final int REGULARS = 500;

    /** All are scheduled, so that another server can be given the same worklist. */
    List<Step> currentSteps() {
        return IntStream.range(0, current).mapToObj(this::step).toList();
    }

    List<Step> waitingSteps() {
        return IntStream.range(current, current + WAITING).mapToObj(this::step).toList();
    }
    /** Oldest first. */
    Stream<Step> history() {
        return IntStream.range(current - total, 0).mapToObj(this::step);
    }

    List<Step> stepsOn(LocalDate day) {
        int first = (int) (ChronoUnit.DAYS.between(today, day) + DAYS_BEFORE) * STEPS_A_DAY;
        return IntStream.range(Math.max(first, 0), Math.min(first + STEPS_A_DAY, current))
                .mapToObj(this::step)
                .toList();
    }

    Step step(int number) {
        SplittableRandom random = new SplittableRandom(~seed * 1_000_000_007L + number);
        int ofDay = Math.floorMod(number, STEPS_A_DAY);
        String station = STATIONS.get(ofDay % STATIONS.size());
        List<Offer> offers = Offer.of(modality(station));
        Instant start = today.plusDays(Math.floorDiv(number, STEPS_A_DAY) - (long) DAYS_BEFORE)
                .atTime(OPENS)
                .plusMinutes(30L * (ofDay / STATIONS.size()))
                .atZone(ZONE)
                .toInstant();
        Instant midnight = today.atStartOfDay(ZONE).toInstant();
        Instant ordered = (start.isBefore(midnight) ? start : midnight).minusSeconds(random.nextInt(3600, 21 * 86_400));
        long key = FIRST_CURRENT_KEY + number;
        return new Step(
                key,
                patient(number),
                offers.get(random.nextInt(offers.size())),
                "2.25." + random.nextLong(1, Long.MAX_VALUE) + key,
                random.nextInt(12) == 0 ? Priority.STAT : Priority.ROUTINE,
                status(number, random.nextInt(100)),
                station,
                ordered,
                start);
    }
    /** Steps at one time have neighbouring numbers, and so never the same patient. */
    private Person patient(int number) {
        return Person.of(
                seed,
                number % 10 == 0 ? Math.floorMod(number / 10, REGULARS) : REGULARS + Math.floorMod(number, total / 4));
    }

    private StepStatus status(int number, int percentile) {
        if (number >= 0) {
            return number < current ? StepStatus.SCHEDULED : StepStatus.ORDERED;
        }
        return percentile < 3
                ? StepStatus.CANCELLED
                : percentile < 7 ? StepStatus.NO_SHOW : percentile < 8 ? StepStatus.DISCONTINUED : StepStatus.COMPLETED;
    }

    private static String modality(String station) {
        return station.substring(0, 2);
    }

    static String poller(int number) {
        return "MODALITY" + number;
    }

    String siteFile() {
        StringBuilder yaml =
                new StringBuilder("site: {name: Benchmark Imaging, timeZone: UTC, patientIdIssuer: HOSP}\nstations:\n");
        STATIONS.forEach(station -> yaml.append("  - {aeTitle: %s, modality: %s, hours: {mon-sun: '%s-%s'}}%n"
                .formatted(station, modality(station), OPENS, CLOSES)));
        yaml.append("dicomPeers:\n");
        IntStream.range(0, MODALITIES).forEach(number -> yaml.append("  - {aeTitle: " + poller(number) + "}\n"));
        yaml.append("procedures:\n");
        String procedure = "  - {code: %s, name: %s, booking: required, steps: [{modality: %s, minutes: %s}%s]}%n";
        Offer.ALL.forEach(offer ->
                yaml.append(procedure.formatted(offer.code(), offer.name(), offer.modality(), offer.minutes(), "")));
        return yaml.append(procedure.formatted(LONG_PROCEDURE, "MR whole spine", "MR", 60, ""))
                .append(procedure.formatted(
                        TWO_STEP_PROCEDURE, "Bone scan", "NM", 15, ", {modality: NM, minutes: 45, gapMinutes: 180}"))
                .toString();
    }
}
