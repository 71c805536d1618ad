package org.gantryris.inbox;

import java.util.List;
import org.gantryris.patient.Patients;

/** Applies a stored message again. The adapter that reads such messages supplies the bean. */
public interface Replay {
    /** The authority says how to treat a patient whom the message contradicts. */
    Outcome applyAgain(long messageId, Patients.Authority authority, String actor);

    /** Applies a held message, with the key of a procedure for each of its reports that matches none, in their order. */
    Outcome link(long messageId, List<Long> procedureIds, String actor);
}
