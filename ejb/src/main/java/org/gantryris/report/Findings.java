package org.gantryris.report;

import java.time.Instant;
import org.gantryris.common.PersonNames;
import org.jspecify.annotations.Nullable;

/**
 * What one version of a report says. Names are written as {@link PersonNames} holds them, or are empty.
 *
 * @param approvedAt null while it is preliminary
 */
public record Findings(
        String text,
        String author,
        String transcriber,
        Instant recordedAt,
        String approver,
        @Nullable Instant approvedAt) {
    public enum Status {
        PRELIMINARY,
        APPROVED,
        /** Only a {@link ReportVersion} can be this: it has no findings. */
        WITHDRAWN
    }

    public Status status() {
        return approvedAt == null ? Status.PRELIMINARY : Status.APPROVED;
    }
}
