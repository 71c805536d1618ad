package org.gantryris.dose;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.site.DoseQuantity;

/** The total of one study's reports, whatever their order, and whichever of them repeat or continue others. */
public record DoseSum(Amounts amounts, int eventCount, List<DoseEvent> events, String remark) {
    private static final Comparator<Instant> BY_TIME = Comparator.nullsFirst(Comparator.naturalOrder());

    /** Of two with the same events the newer counts. The last key only makes the order of arrival irrelevant. */
    private static final Comparator<DoseReading> FULLEST_FIRST = Comparator.<DoseReading>comparingInt(
                    report -> report.events().size())
            .thenComparing(DoseReading::written, BY_TIME)
            .thenComparingInt(DoseReading::statedEvents)
            .thenComparing(report -> report.totals().known().values().stream().reduce(BigDecimal.ZERO, BigDecimal::add))
            .reversed();

    public static DoseSum of(List<DoseReading> reports) {
        List<DoseReading> counted = new ArrayList<>();
        List<Set<String>> countedEvents = new ArrayList<>();
        Map<String, DoseEvent> distinct = new LinkedHashMap<>();
        for (DoseReading report : reports.stream().sorted(FULLEST_FIRST).toList()) {
            Map<String, DoseEvent> own = byKey(report);
            boolean repeated = own.isEmpty()
                    ? counted.stream().anyMatch(other -> mayCover(other, report))
                    : countedEvents.stream().anyMatch(other -> other.containsAll(own.keySet()));
            if (!repeated) {
                counted.add(report);
                countedEvents.add(own.keySet());
                own.forEach(distinct::putIfAbsent);
            }
        }
        List<DoseEvent> events = distinct.values().stream()
                .sorted(Comparator.comparing(DoseEvent::start, BY_TIME))
                .toList();
        List<DoseReading> onlyTotals =
                counted.stream().filter(report -> report.events().isEmpty()).toList();
        int eventCount = events.size()
                + onlyTotals.stream().mapToInt(DoseReading::statedEvents).sum();
        boolean overlap = countedEvents.stream().mapToInt(Set::size).sum() > events.size();
        Amounts amounts = overlap ? sum(events).plus(totals(onlyTotals)) : totals(counted);
        String remark = overlap ? "Its reports overlap, so their distinct events are added." : "";
        if (counted.stream().anyMatch(DoseSum::isAddedFromTooFewEvents)) {
            remark += " No total is stated and some events give no dose, so it may be higher.";
        }
        if (!amounts.mixesPhantoms()) {
            amounts = amounts.with(DoseQuantity.DLP_HEAD, null).with(DoseQuantity.DLP_BODY, null);
        }
        if (events.stream()
                        .map(DoseEvent::nuclide)
                        .filter(nuclide -> !nuclide.isEmpty())
                        .distinct()
                        .count()
                > 1) {
            amounts = amounts.with(DoseQuantity.ACTIVITY, null);
            remark += " " + activities(events);
        }
        return new DoseSum(amounts, eventCount, events, remark.strip());
    }

    /** A report without events can be told from another only by its performed step. */
    private static boolean mayCover(DoseReading other, DoseReading report) {
        return report.performedUid().isEmpty()
                || other.performedUid().isEmpty()
                || other.performedUid().equals(report.performedUid());
    }

    /** An event without a UID is known by its values, and by how many like it came before. */
    private static Map<String, DoseEvent> byKey(DoseReading report) {
        Map<String, DoseEvent> events = new LinkedHashMap<>();
        Map<String, Integer> seen = new HashMap<>();
        for (DoseEvent event : report.events()) {
            String key = event.uid().isEmpty() ? event.toString() : event.uid();
            events.put(key + " " + seen.merge(key, 1, Integer::sum), event);
        }
        return events;
    }

    /** The stated totals count, since the events of some devices add up to less. */
    private static Amounts totals(List<DoseReading> reports) {
        return reports.stream()
                .map(report -> stated(report).orElse(sum(report.events())))
                .reduce(Amounts.NONE, Amounts::plus);
    }

    /** Without a zero that the report's own events belie. */
    private static Amounts stated(DoseReading report) {
        Amounts stated = report.totals();
        for (DoseQuantity quantity : sum(report.events()).known().keySet()) {
            if (requireNonNullElse(stated.get(quantity), BigDecimal.ZERO).signum() == 0) {
                stated = stated.with(quantity, null);
            }
        }
        return stated;
    }

    private static boolean isAddedFromTooFewEvents(DoseReading report) {
        return Stream.of(DoseQuantity.DLP, DoseQuantity.DAP, DoseQuantity.ACTIVITY)
                .anyMatch(quantity -> stated(report).get(quantity) == null
                        && report.events().stream()
                                        .map(event -> event.amounts().get(quantity) == null)
                                        .distinct()
                                        .count()
                                > 1);
    }

    private static Amounts sum(List<DoseEvent> events) {
        return events.stream().map(DoseEvent::amounts).reduce(Amounts.NONE, Amounts::plus);
    }

    private static String activities(List<DoseEvent> events) {
        return events.stream()
                .filter(event -> !event.nuclide().isEmpty())
                .map(event -> event.nuclide() + ": " + event.amounts().describe())
                .collect(Collectors.joining("; ", "", "."));
    }
}
