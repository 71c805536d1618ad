package org.gantryris.order;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.gantryris.common.Details;
import org.gantryris.common.IdentifierKind;
import org.jspecify.annotations.Nullable;

/**
 * What a command says about one step. A text that it does not give is empty.
 *
 * @param stations AE titles; none leaves the choice open
 */
public record StepRequest(
        String stepId,
        String modality,
        List<String> stations,
        @Nullable Instant start,
        @Nullable Duration duration,
        Details details) {
    public static final StepRequest NONE = new StepRequest("", "", List.of(), null, null, Details.NONE);

    public StepRequest {
        IdentifierKind.STEP_ID.check(stepId);
        IdentifierKind.MODALITY.check(modality);
        stations.forEach(IdentifierKind.AE_TITLE::check);
    }
}
