package org.gantryris.archive;

import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.archive.Notice.Availability;

/** Counts the images of one procedure from what was last said about each. */
final class Tally {
    private final List<Notice.Instance> instances;
    /** By AE title, then by study: the number last stated. */
    private final Map<String, Map<String, Long>> stated = new TreeMap<>();
    // What the archives that Gantry asks have answered: by AE title, and by series.
    private final Map<String, Long> answered = new HashMap<>();
    private final Map<String, Long> answeredBySeries = new HashMap<>();
    private boolean allSeriesSized = true;

    /** The notices come oldest first; the instances are one for each UID and AE title. */
    Tally(
            List<NoticeView> notices,
            List<Notice.Instance> listed,
            List<ArchivedStudy> studies,
            Set<String> withdrawnSeries) {
        instances = listed.stream()
                .map(each -> withdrawnSeries.contains(each.seriesUid())
                        ? new Notice.Instance(
                                each.seriesUid(),
                                each.uid(),
                                each.location(),
                                Availability.UNAVAILABLE,
                                each.document())
                        : each)
                .toList();
        instances.forEach(instance -> stated.computeIfAbsent(instance.location(), location -> new HashMap<>()));
        for (NoticeView notice : notices) {
            for (String location : notice.locations()) {
                Map<String, Long> counts = stated.computeIfAbsent(location, key -> new HashMap<>());
                if (notice.statedCount() != null) {
                    counts.put(notice.studyUid(), notice.statedCount());
                }
            }
        }
        studies.forEach(study -> add(study, withdrawnSeries));
    }

    private void add(ArchivedStudy study, Set<String> withdrawnSeries) {
        long count = requireNonNullElse(study.instanceCount(), 0L);
        for (ArchivedStudy.Series series : study.series()) {
            long size = requireNonNullElse(series.instances(), 0L);
            if (withdrawnSeries.contains(series.seriesUid())) {
                count -= study.instanceCount() == null ? 0 : size;
            } else {
                count += study.instanceCount() == null ? size : 0;
                answeredBySeries.merge(series.seriesUid(), size, Math::max);
            }
        }
        stated.computeIfAbsent(study.archive(), archive -> new HashMap<>());
        answered.merge(study.archive(), count, Long::sum);
        allSeriesSized &=
                study.allSeriesKnown() && study.series().stream().allMatch(series -> series.instances() != null);
    }

    /** Without the documents that notices list. */
    long images() {
        return stored()
                - available()
                        .filter(Notice.Instance::document)
                        .map(Notice.Instance::uid)
                        .distinct()
                        .count();
    }

    List<StoredImages.Holding> holdings() {
        return stated.keySet().stream().map(this::holding).toList();
    }

    long stored() {
        return Math.max(
                available().map(Notice.Instance::uid).distinct().count(), Math.max(mostStated(), mostAnswered()));
    }

    private long mostAnswered() {
        return answered.values().stream().mapToLong(Long::longValue).max().orElse(0);
    }
    /** Series by series, so that objects added in the archive do not hide a gap. */
    long missing(Map<String, Long> performedBySeries) {
        Map<String, Set<String>> held = available()
                .collect(Collectors.groupingBy(
                        Notice.Instance::seriesUid, Collectors.mapping(Notice.Instance::uid, Collectors.toSet())));
        long bySeries = performedBySeries.entrySet().stream()
                .mapToLong(series -> Math.max(
                        0,
                        series.getValue()
                                - Math.max(
                                        held.getOrDefault(series.getKey(), Set.of())
                                                .size(),
                                        answeredBySeries.getOrDefault(series.getKey(), 0L))))
                .sum();
        return Math.min(
                bySeries,
                Math.max(0, sum(performedBySeries) - Math.max(mostStated(), allSeriesSized ? 0 : mostAnswered())));
    }

    static long sum(Map<String, Long> counts) {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    private StoredImages.Holding holding(String location) {
        List<Availability> held = available()
                .filter(each -> each.location().equals(location))
                .map(Notice.Instance::availability)
                .toList();
        if (stated.getOrDefault(location, Map.of()).isEmpty()
                && held.isEmpty()
                && withdrawn(location) == 0
                && answered.getOrDefault(location, 0L) == 0) {
            return new StoredImages.Holding(location, null, Availability.ONLINE);
        }
        long images = Math.max(held.size(), answered.getOrDefault(location, stillStated(location)));
        return new StoredImages.Holding(
                location,
                images,
                held.stream()
                        .max(Comparator.naturalOrder())
                        .orElse(images == 0 ? Availability.UNAVAILABLE : Availability.ONLINE));
    }

    private long mostStated() {
        return stated.keySet().stream().mapToLong(this::stillStated).max().orElse(0);
    }

    private long stillStated(String location) {
        return Math.max(0, sum(stated.getOrDefault(location, Map.of())) - withdrawn(location));
    }

    private long withdrawn(String location) {
        return instances.stream()
                .filter(each -> each.location().equals(location) && each.availability() == Availability.UNAVAILABLE)
                .count();
    }

    private Stream<Notice.Instance> available() {
        return instances.stream().filter(each -> each.availability() != Availability.UNAVAILABLE);
    }
}
