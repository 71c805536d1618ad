package org.gantryris.inbox;

import org.gantryris.patient.Patients;

/** Applies a stored message again. The adapter that reads such messages supplies the bean. */
public interface Replay {
    /** The authority says how to treat a patient whom the message contradicts. */
    Outcome applyAgain(long messageId, Patients.Authority authority, String actor);
}
