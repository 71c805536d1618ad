package org.gantryris.figures;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import org.gantryris.site.Site;

/** The chore that brings the sums of past days up to date, each day in a transaction of its own. */
@ApplicationScoped
public class Summing {
    /** The other chores must get their turn after an upgrade. */
    private static final int MOST_DAYS = 800;

    private final SummedDays days;

    @Inject
    public Summing(SummedDays days) {
        this.days = days;
    }

    public void catchUp(Site site) {
        if (days.hasChanges()) {
            days.forgetChanged();
        }
        days.due(site).stream().limit(MOST_DAYS).forEach(days::sum);
    }
}
