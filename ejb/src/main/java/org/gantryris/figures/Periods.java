package org.gantryris.figures;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import org.gantryris.common.Refusal;
import org.gantryris.schedule.Interval;
import org.gantryris.site.Site;

/** The stretch of days that a figure or an export covers. */
public final class Periods {
    private static final int MAX_DAYS = 400;

    private Periods() {}

    /** Both days count. */
    public static Interval of(LocalDate first, LocalDate last, Site site) {
        long days = ChronoUnit.DAYS.between(first, last) + 1;
        if (days < 1 || days > MAX_DAYS) {
            throw new Refusal(
                    Refusal.Reason.INVALID, "to", "invalid-period", "The period must be 1 to %s days", MAX_DAYS);
        }
        return Interval.ofDays(first, (int) days, site.zone());
    }
}
