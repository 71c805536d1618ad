package org.gantryris.report;

import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;

/**
 * One wording of a report, which never changes. The newest is the one that holds.
 *
 * @param uid the report's, the same in all its versions
 * @param amendment whether an approved version came before it
 */
public record ReportVersion(
        long reportId,
        String uid,
        long procedureId,
        int number,
        Findings findings,
        boolean amendment,
        boolean hasDocument)
        implements AboutPatients {
    @Override
    public void mention(Mentions mentions) {
        mentions.report(procedureId);
    }
}
