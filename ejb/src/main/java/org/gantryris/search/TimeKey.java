package org.gantryris.search;

import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import org.gantryris.store.Fragment;
import org.jspecify.annotations.Nullable;

/** The times that records can be found and sorted by. */
public enum TimeKey {
    BORN("p.birth_date"),
    ORDERED("o.ordered_at"),
    REQUESTED("s.requested_start"),
    PLANNED("s.start_at"),
    STARTED("s.started_at"),
    /** Of the report's newest version. */
    ISSUED(""),
    CHANGED("");

    private final String column;

    TimeKey(String column) {
        this.column = column;
    }

    String value(Listing listing) {
        return switch (this) {
            case CHANGED -> "(select max(h.at) from " + listing.changes() + ")";
            case ISSUED -> "(select coalesce(w.approved_at, w.recorded_at) from " + Criteria.NEWEST_VERSION + ")";
            default -> column;
        };
    }

    /** From is included and until is not; null leaves that end open. */
    public Fragment within(Listing listing, @Nullable ZonedDateTime from, @Nullable ZonedDateTime until) {
        List<Fragment> bounds = new ArrayList<>();
        if (from != null) {
            bounds.add(bound(listing, ">=", from));
        }
        if (until != null) {
            bounds.add(bound(listing, "<", until));
        }
        // Both bounds in one subquery, which an index can then serve as a range.
        return this == ISSUED
                ? Fragment.allOf(bounds).within("exists (select from " + Criteria.NEWEST_VERSION + " and ", ")")
                : Fragment.allOf(bounds);
    }

    /** In forms that an index can serve. */
    private Fragment bound(Listing listing, String comparison, ZonedDateTime time) {
        return switch (this) {
            case BORN -> Fragment.of(column + " " + comparison + " ?", time.toLocalDate());
            case CHANGED ->
                Fragment.of(
                        (comparison.equals("<") ? "not " : "") + "exists (select from " + listing.changes()
                                + " and h.at >= ?)",
                        time.toInstant());
            case ISSUED -> Fragment.of("coalesce(w.approved_at, w.recorded_at) " + comparison + " ?", time.toInstant());
            default -> Fragment.of(column + " " + comparison + " ?", time.toInstant());
        };
    }
}
