package org.gantryris.schedule;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gantryris.site.Station;

/** Fits one demand into one diary. */
public final class SlotSearch {
    private static final long GRID_SECONDS = 300;

    private final Diary diary;
    private final Demand demand;
    private final Map<String, NavigableMap<Instant, Instant>> free = new HashMap<>();

    public SlotSearch(Diary diary, Demand demand) {
        this.diary = diary;
        this.demand = demand;
    }

    /** The first slots that start in the window, earliest first. Those of one station do not overlap. */
    public List<Slot> earliest(Interval window, Predicate<Station> wanted, int limit) {
        return diary.site().stations().stream()
                .filter(station -> demand.fits(demand.parts().get(0), station))
                .filter(wanted)
                .flatMap(station -> earliest(station, window, limit).stream())
                .sorted(Comparator.comparing(Slot::start).thenComparing(Slot::station))
                .limit(limit)
                .toList();
    }

    private List<Slot> earliest(Station station, Interval window, int limit) {
        List<Slot> slots = new ArrayList<>();
        Duration duration = demand.parts().get(0).duration();
        for (Map.Entry<Instant, Instant> gap : free(station).entrySet()) {
            Instant start = gap.getKey().isBefore(window.start()) ? onGrid(window.start()) : gap.getKey();
            while (slots.size() < limit
                    && start.isBefore(window.end())
                    && !start.plus(duration).isAfter(gap.getValue())) {
                Optional<Slot> slot = at(station, start);
                slot.ifPresent(slots::add);
                start = slot.isPresent() ? slot.get().end() : onGrid(start.plusSeconds(1));
            }
        }
        return slots;
    }

    /** Each later step starts exactly its gap after the one before, on the same station if that is free. */
    public Optional<Slot> at(Station first, Instant start) {
        List<Slot.Place> places = new ArrayList<>();
        for (Demand.Part part : demand.parts()) {
            Interval time = Interval.of(
                    places.isEmpty()
                            ? start
                            : places.get(places.size() - 1).end().plus(part.gap()),
                    part.duration());
            Optional<Station> station = (places.isEmpty() ? Stream.of(first) : choices(first))
                    .filter(each -> demand.fits(part, each) && isFree(each, time))
                    .findFirst();
            if (station.isEmpty()) {
                return Optional.empty();
            }
            places.add(new Slot.Place(station.get().aeTitle(), time.start(), time.end()));
        }
        return Optional.of(Slot.of(places));
    }

    Stream<Station> choices(Station preferred) {
        return Stream.concat(Stream.of(preferred), diary.site().stations().stream());
    }

    boolean isFree(Station station, Interval time) {
        Map.Entry<Instant, Instant> gap = free(station).floorEntry(time.start());
        return gap != null && !time.end().isAfter(gap.getValue());
    }

    private NavigableMap<Instant, Instant> free(Station station) {
        return free.computeIfAbsent(station.aeTitle(), title -> {
            NavigableMap<Instant, Instant> gaps = new TreeMap<>();
            diary.period()
                    .without(diary.barriers(station, demand).stream()
                            .map(Diary.Barrier::time)
                            .toList())
                    .forEach(gap -> gaps.put(gap.start(), gap.end()));
            return gaps;
        });
    }

    private static Instant onGrid(Instant time) {
        return Instant.ofEpochSecond(
                Math.floorDiv(time.minusNanos(1).getEpochSecond(), GRID_SECONDS) * GRID_SECONDS + GRID_SECONDS);
    }

    /** The slot that starts nearest to the time, and within the window. Of two as near, the later, which the patient can surely reach. */
    Optional<Slot> nearest(Instant time, Interval window) {
        List<Station> stations = diary.site().stations().stream()
                .filter(station -> demand.fits(demand.parts().get(0), station))
                .toList();
        for (long away = 0; !stations.isEmpty(); away += GRID_SECONDS) {
            Instant later = time.plusSeconds(away);
            Instant earlier = time.minusSeconds(away);
            if (!later.isBefore(window.end()) && earlier.isBefore(window.start())) {
                break;
            }
            Optional<Slot> slot = Stream.of(later, earlier)
                    .filter(start -> !start.isBefore(window.start()) && start.isBefore(window.end()))
                    .flatMap(start -> stations.stream().flatMap(station -> at(station, start).stream()))
                    .findFirst();
            if (slot.isPresent()) {
                return slot;
            }
        }
        return Optional.empty();
    }

    /** As {@link #earliest}, but at every five minutes, since another exam may have to fit after it. */
    Stream<Slot> every(Interval window, Predicate<Station> wanted) {
        List<Station> stations = diary.site().stations().stream()
                .filter(station ->
                        wanted.test(station) && demand.fits(demand.parts().get(0), station))
                .toList();
        return Stream.iterate(
                        onGrid(window.start()),
                        start -> start.isBefore(window.end()),
                        start -> start.plusSeconds(GRID_SECONDS))
                .flatMap(start -> stations.stream().flatMap(station -> at(station, start).stream()));
    }
}
