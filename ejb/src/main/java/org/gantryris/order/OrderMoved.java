package org.gantryris.order;

import org.gantryris.common.Identifier;
import org.gantryris.patient.Patient;
import org.gantryris.patient.Visit;
import org.jspecify.annotations.Nullable;

/**
 * The announcement that a procedure is another patient's now. It comes before that of the history entry.
 *
 * @param formerPlacerNumber the one under which the placer knew it
 * @param unmerge whether it has only gone back to the patient for whom it was placed
 */
public record OrderMoved(
        RequestedProcedure procedure,
        Patient formerPatient,
        Visit formerVisit,
        @Nullable Identifier formerPlacerNumber,
        boolean unmerge) {}
