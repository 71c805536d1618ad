package org.gantryris.report;

import java.time.Instant;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;

/**
 * A report in the making, which no other system sees.
 *
 * @param savedBy the user name of its author
 * @param trainee who has written it for a co-signature, if anybody
 * @param submitted whether it waits for that
 */
public record Draft(
        long procedureId,
        long revision,
        String text,
        String author,
        Instant savedAt,
        String savedBy,
        String trainee,
        boolean submitted,
        boolean critical)
        implements AboutPatients {
    @Override
    public void mention(Mentions mentions) {
        mentions.report(procedureId);
    }
}
