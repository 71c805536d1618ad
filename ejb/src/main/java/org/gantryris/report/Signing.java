package org.gantryris.report;

import org.jspecify.annotations.Nullable;

/**
 * What a radiologist says beside the text.
 *
 * @param reason why an approved report is amended; may be empty
 */
public record Signing(boolean critical, String reason, FollowUps.@Nullable Advice followUp) {
    public static final Signing PLAIN = new Signing(false, "", null);

    ReportOrigin origin(String addendum) {
        return new ReportOrigin(critical ? ReportOrigin.CRITICAL : "", "", "", addendum, true, reason.strip());
    }
}
