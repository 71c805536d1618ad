package org.gantryris.order;

import org.gantryris.common.Identifier;
import org.gantryris.patient.Patient;
import org.gantryris.patient.Visit;
import org.jspecify.annotations.Nullable;

/**
 * The announcement that a procedure is another patient's now. It comes before that of the history entry.
 *
 * @param formerPlacerNumber the one under which the placer knew it
 * @param keepsNumber whether the placer knows it as the new patient's: it was placed for them, or the hospital moved it
 */
public record OrderMoved(
        RequestedProcedure procedure,
        Patient formerPatient,
        Visit formerVisit,
        @Nullable Identifier formerPlacerNumber,
        boolean keepsNumber) {}
