package org.gantryris.patient;

import org.gantryris.common.Identifier;
import org.jspecify.annotations.Nullable;

/**
 * The announcement that what was filed under the prior ID is now this patient's.
 *
 * @param merge false for a mere change of ID
 * @param retired the prior ID's own record, if it had one beside the patient's
 */
public record IdentityChanged(
        Patient patient,
        Identifier priorId,
        boolean merge,
        @Nullable Patient retired) {}
