package org.gantryris.inbox;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.gantryris.common.Moment;
import org.jspecify.annotations.Nullable;

/** For one record, when each sender last stated each fact. It is stored as a line for each message, with tabs between sender, times and facts. */
final class Statements {
    private static final int FACTS_FROM = 4;

    private final List<Line> lines = new ArrayList<>();

    /** The times are milliseconds since 1970, and empty where the message gave none. */
    private record Line(String sender, String event, String sent, String arrived, Set<String> facts) {
        /** Like is compared with like. Where a time is equal, missing or ambiguous, the next decides, and arrival last. */
        boolean isNewerThan(Provenance other) {
            int byEvent = compare(other.event(), event);
            int bySending = byEvent != 0 ? byEvent : compare(other.sent(), sent);
            return bySending != 0 ? bySending < 0 : other.arrived().toEpochMilli() < Long.parseLong(arrived);
        }

        private static int compare(@Nullable Moment moment, String stored) {
            if (moment == null || stored.isEmpty()) {
                return 0;
            }
            Instant time = Instant.ofEpochMilli(Long.parseLong(stored));
            if (moment.isSurelyBefore(time)) {
                return -1;
            }
            return moment.earliest().isAfter(time) ? 1 : 0;
        }

        boolean isBy(Provenance provenance) {
            return sender.equals(plain(provenance.sender()));
        }

        List<String> head() {
            return List.of(sender, event, sent, arrived);
        }
    }

    Statements(String stored) {
        stored.lines()
                .map(line -> List.of(line.split("\t", -1)))
                .forEach(parts -> lines.add(new Line(
                        parts.get(0),
                        parts.get(1),
                        parts.get(2),
                        parts.get(3),
                        new LinkedHashSet<>(parts.subList(FACTS_FROM, parts.size())))));
    }

    boolean hasNewer(String fact, Provenance than) {
        for (Line line : lines) {
            if (line.isBy(than) && line.facts().contains(plain(fact)) && line.isNewerThan(than)) {
                return true;
            }
        }
        return false;
    }

    void add(Collection<String> facts, Provenance by) {
        if (facts.isEmpty()) {
            return;
        }
        Line fresh = new Line(
                plain(by.sender()),
                millis(by.event()),
                millis(by.sent()),
                String.valueOf(by.arrived().toEpochMilli()),
                new LinkedHashSet<>());
        facts.forEach(fact -> fresh.facts().add(plain(fact)));
        for (Line line : lines) {
            if (line.isBy(by)) {
                line.facts().removeAll(fresh.facts());
            }
        }
        lines.removeIf(line -> line.facts().isEmpty());
        for (Line line : lines) {
            if (line.head().equals(fresh.head())) {
                line.facts().addAll(fresh.facts());
                return;
            }
        }
        lines.add(fresh);
    }

    String write() {
        return lines.stream()
                .map(line -> String.join("\t", line.head()) + "\t" + String.join("\t", line.facts()))
                .collect(Collectors.joining("\n"));
    }

    private static String millis(@Nullable Moment moment) {
        return moment == null ? "" : String.valueOf(moment.earliest().toEpochMilli());
    }

    private static String plain(String text) {
        return text.replace('\t', ' ').replace('\n', ' ').replace('\r', ' ');
    }
}
