package org.gantryris.common;

/** Takes down whom a result is about. */
public interface Mentions {
    void patient(long id);

    /** Where only the ID that a device or a sender gave is at hand. It may be empty, or unknown here. */
    void patientId(String id);

    void procedure(long id);

    /** Spares the look-up of the procedure's patient. */
    void procedure(long id, long patientId);

    /** The words of a report or of its draft. */
    void report(long procedureId);
}
