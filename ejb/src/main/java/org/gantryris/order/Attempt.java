package org.gantryris.order;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Embeddable;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What is known of the latest try at a step. */
@Embeddable
class Attempt {
    private @Nullable String performedOn;
    private @Nullable Instant startedAt;
    private @Nullable Instant finishedAt;

    /** Whether the step was begun before, and then reopened or booked again. */
    private boolean repeated;

    private boolean completedByReport;

    /** Whether only an archive says how far it has come. */
    private boolean inferred;

    private boolean unfinished;

    void record(Instant at, boolean ended, @Nullable String station) {
        performedOn = station == null ? performedOn : station;
        startedAt = requireNonNullElse(startedAt, at);
        finishedAt = ended ? at : null;
        inferred = false;
        unfinished = false;
    }

    void restOnReport() {
        completedByReport = startedAt == null;
    }

    void restOnArchive() {
        inferred = true;
    }

    void confirm() {
        completedByReport = false;
        inferred = false;
    }

    void markUnfinished() {
        unfinished = true;
    }

    void forget() {
        repeated |= startedAt != null;
        startedAt = null;
        finishedAt = null;
        performedOn = null;
        unfinished = false;
        confirm();
    }

    @Nullable
    Instant startedAt() {
        return startedAt;
    }

    @Nullable
    Instant finishedAt() {
        return finishedAt;
    }

    boolean isRepeated() {
        return repeated;
    }

    boolean isCompletedByReport() {
        return completedByReport;
    }

    boolean isInferred() {
        return inferred;
    }

    boolean isUnfinished() {
        return unfinished;
    }
}
