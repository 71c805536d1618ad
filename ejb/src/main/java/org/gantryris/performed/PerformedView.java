package org.gantryris.performed;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.jspecify.annotations.Nullable;

/** A performed step as pages and the API show it. The patient is the one that the modality named.
 *
 * @param imageCorrection what somebody has to do in the archive, or empty */
public record PerformedView(
        long id,
        String uid,
        Performance.Status status,
        Instant receivedAt,
        String station,
        String modality,
        String description,
        String patientId,
        String patientName,
        List<String> studyUids,
        Instant start,
        @Nullable Instant end,
        String reasonCode,
        String reason,
        Performance.Dose dose,
        List<Performance.Series> series,
        List<Performance.Exposure> exposures,
        List<Performance.Supply> supplies,
        List<Long> stepIds,
        String imageCorrection,
        PerformedDetails details)
        implements Serializable, AboutPatients {
    @Override
    public void mention(Mentions mentions) {
        mentions.patientId(patientId);
    }
}
