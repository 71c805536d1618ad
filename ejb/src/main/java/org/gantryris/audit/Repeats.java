package org.gantryris.audit;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;

/** Remembers which patients a request has lately been recorded with, and counts its repeats that showed no other. */
final class Repeats {
    static final Duration WINDOW = Duration.ofMinutes(10);
    /** Thousands of devices fit. Beyond that the oldest windows end early, which only costs records. */
    private static final long MOST_BYTES = 16 << 20;

    private static final int BYTES_OF_ENTRY = 300;

    /** Oldest first. */
    private final Map<Request, Window> open = new LinkedHashMap<>();

    private final Deque<AuditRecord> counted = new ArrayDeque<>();
    private long bytes;

    record Request(String actor, String address, String text) {}

    private static final class Window {
        private final Instant since;
        /** Sorted. */
        private long[] patients = {};

        private int repeats;
        private Instant last;

        Window(Instant since) {
            this.since = since;
            last = since;
        }
    }

    /** Those that still need a record. If there are none, a poll is counted. */
    synchronized List<Long> unrecorded(Request request, Collection<Long> patients, boolean isPoll, Instant now) {
        endWindows(now);
        Window window = open.get(request);
        if (window == null) {
            return List.copyOf(patients);
        }
        List<Long> fresh = patients.stream()
                .filter(patient -> Arrays.binarySearch(window.patients, patient) < 0)
                .toList();
        if (fresh.isEmpty() && isPoll) {
            window.repeats++;
            window.last = now;
        }
        return fresh;
    }

    /** Only once their record is safe. */
    synchronized void recorded(Request request, List<Long> patients, Instant now) {
        Window window = open.get(request);
        if (window == null) {
            window = new Window(now);
            open.put(request, window);
            bytes += bytesOf(request);
        }
        window.patients = LongStream.concat(
                        LongStream.of(window.patients), patients.stream().mapToLong(Long::longValue))
                .sorted()
                .toArray();
        bytes += (long) Long.BYTES * patients.size();
    }

    /** The count of a window that has ended by then. It stays until it is {@link #written}. */
    synchronized Optional<AuditRecord> nextCount(Instant now) {
        endWindows(now);
        return Optional.ofNullable(counted.peek());
    }

    synchronized void written() {
        counted.remove();
    }

    private void endWindows(Instant now) {
        for (Iterator<Map.Entry<Request, Window>> oldest = open.entrySet().iterator(); oldest.hasNext(); ) {
            Map.Entry<Request, Window> entry = oldest.next();
            Request request = entry.getKey();
            Window window = entry.getValue();
            boolean isCurrent = !now.isBefore(window.since.minus(WINDOW)) && now.isBefore(window.since.plus(WINDOW));
            if (isCurrent && bytes <= MOST_BYTES) {
                return;
            }
            oldest.remove();
            bytes -= bytesOf(request) + (long) Long.BYTES * window.patients.length;
            if (window.repeats > 0) {
                counted.add(new AuditRecord(
                        Action.QUERIED,
                        request.actor(),
                        request.address(),
                        "Repeats with no new patient: %d, from %s to %s. %s"
                                .formatted(
                                        window.repeats,
                                        window.since.truncatedTo(ChronoUnit.SECONDS),
                                        window.last.truncatedTo(ChronoUnit.SECONDS),
                                        request.text())));
            }
        }
    }

    private static long bytesOf(Request request) {
        return BYTES_OF_ENTRY + 2L * request.text().length();
    }
}
