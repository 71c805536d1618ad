package org.gantryris.site;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a device is and how it wants to be answered.
 *
 * @param tls whether Gantry calls it with TLS
 * @param addresses where it may call from
 * @param characterSet of its answers, or null to follow its query
 * @param transferSyntaxes in order of preference
 * @param withhold attributes that it never gets
 * @param onlyFf00 whether every match has that status, also where a key is not supported
 * @param finishedVisible how long a step stays on its worklist once it has ended
 */
public record PeerOptions(
        @Nullable String host,
        @Nullable Integer port,
        boolean tls,
        Addresses addresses,
        @Nullable String characterSet,
        int matchLimit,
        List<Syntax> transferSyntaxes,
        boolean ownStationOnly,
        List<String> withhold,
        boolean blankDescriptionWithProtocol,
        boolean reportsNeedName,
        NameForm reportNames,
        boolean onlyFf00,
        Duration finishedVisible,
        boolean arrivedAsScheduled) {

    public static final PeerOptions DEFAULT = new PeerOptions(
            null,
            null,
            false,
            Addresses.ANY,
            null,
            500,
            List.of(Syntax.values()),
            false,
            List.of(),
            false,
            false,
            NameForm.CARETS,
            false,
            Duration.ZERO,
            false);

    /** How a report query and its answers write names. */
    public enum NameForm {
        CARETS,
        FORMATTED
    }

    public enum Syntax {
        EXPLICIT_LITTLE,
        IMPLICIT_LITTLE,
        EXPLICIT_BIG
    }
}
