package org.gantryris.site;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * When Gantry says that it is unwell, and to whom.
 *
 * @param backupAge null to watch only scheduled backups
 */
public record Alerting(
        Duration queueAge,
        Duration criticalAge,
        int freeDiskMb,
        @Nullable Duration backupAge,
        Duration certificateNotice,
        List<Silence> silences,
        List<String> mailTo) {
    /** An AE title or an HL7 sender that is expected to be heard. Null hours are those of the station, or all. */
    public record Silence(
            String name, Duration limit, @Nullable WeeklyHours hours) {
        /** Only time within its hours counts, so that neither a night nor the next morning raises an alert. */
        public boolean isExceeded(Instant lastHeard, Instant now, Site site) {
            WeeklyHours expected = hours != null
                    ? hours
                    : site.station(name).map(Station::hours).orElse(WeeklyHours.ALWAYS);
            if (expected.equals(WeeklyHours.ALWAYS)) {
                return lastHeard.plus(limit).isBefore(now);
            }
            Instant earliest = Stream.of(lastHeard, now.minus(Duration.ofDays(60)))
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
            long silentMinutes = Stream.iterate(now, time -> time.isAfter(earliest), time -> time.minusSeconds(60))
                    .filter(time -> !site.settings().isHoliday(site.day(time))
                            && expected.contains(LocalDateTime.ofInstant(time, site.zone())))
                    .limit(limit.toMinutes() + 1)
                    .count();
            return silentMinutes > limit.toMinutes();
        }
    }
}
