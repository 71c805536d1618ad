package org.gantryris.report;

import java.time.Instant;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;

/** A report in the making, which no other system sees. */
public record Draft(long procedureId, long revision, String text, String author, Instant savedAt)
        implements AboutPatients {
    @Override
    public void mention(Mentions mentions) {
        mentions.report(procedureId);
    }
}
