package org.gantryris.order;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** When and where a step is planned, and whether it holds that slot. */
@Embeddable
class Placement {
    @Column(columnDefinition = "text[]")
    private String[] stations = {};

    private int minutes = 15;
    private @Nullable Instant startAt;
    private @Nullable Instant endAt;
    private boolean reserved;

    private boolean overbooked;

    /** Whether the time and station are those of a slot that it has given up, and may have back. */
    private boolean hadSlot;

    void startAt(@Nullable Instant start) {
        startAt = start;
        endAt = start == null ? null : start.plus(duration());
    }

    void offerTo(List<String> aeTitles) {
        hadSlot &= aeTitles.equals(stations());
        stations = aeTitles.toArray(String[]::new);
    }

    void resize(Duration duration) {
        lapse();
        minutes = (int) Math.max(1, Math.min(duration.toMinutes(), ScheduledStep.LONGEST.toMinutes()));
        startAt(startAt);
    }

    void reserve(boolean overbook) {
        reserved = true;
        overbooked = overbook;
    }

    void share() {
        overbooked = true;
    }

    void release() {
        reserved = false;
        overbooked = false;
        hadSlot = false;
    }

    /** Gives up the slot, but may have it back. */
    void lapse() {
        boolean had = hadSlot || reserved;
        release();
        hadSlot = had;
    }

    boolean isInAnothersSlot() {
        return overbooked && !reserved;
    }

    boolean hasLapsed() {
        return hadSlot && !reserved;
    }

    boolean overlaps(Placement other) {
        return reserved
                && other.reserved
                && requireNonNull(startAt).isBefore(other.endAt)
                && requireNonNull(other.startAt).isBefore(endAt);
    }

    List<String> stations() {
        return List.of(stations);
    }

    Duration duration() {
        return Duration.ofMinutes(minutes);
    }

    @Nullable
    Instant start() {
        return startAt;
    }

    @Nullable
    Instant end() {
        return endAt;
    }

    boolean isReserved() {
        return reserved;
    }
}
