package org.gantryris.report;

import java.time.Instant;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Code;
import org.gantryris.common.Details;
import org.gantryris.common.Mentions;
import org.gantryris.patient.PatientView;
import org.jspecify.annotations.Nullable;

/**
 * A report's newest version with what another system needs to show it.
 *
 * @param studiedAt when the exam began, or else was to begin
 */
public record FoundReport(
        ReportVersion version,
        PatientView patient,
        String accessionNumber,
        String procedureId,
        String studyUid,
        Code code,
        @Nullable Instant studiedAt,
        Details procedureDetails,
        Details visitDetails)
        implements AboutPatients {
    @Override
    public void mention(Mentions mentions) {
        patient.mention(mentions);
        version.mention(mentions);
    }
}
