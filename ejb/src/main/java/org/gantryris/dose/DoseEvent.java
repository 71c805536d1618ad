package org.gantryris.dose;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One irradiation, or one administration of a radiopharmaceutical. A text that the device left out is empty.
 *
 * @param alert what the scanner's own dose check found
 */
public record DoseEvent(
        String uid,
        @Nullable Instant start,
        String type,
        String protocol,
        String region,
        String nuclide,
        String kvp,
        String thicknessMm,
        Amounts amounts,
        String alert) {}
