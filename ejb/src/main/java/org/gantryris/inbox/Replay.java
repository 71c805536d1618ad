package org.gantryris.inbox;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Applies a stored message again.  */
public interface Replay {
    /** Whose name and birth date hold, where the message contradicts the patient's record. */
    enum Trusted {
        NEITHER,
        RECORD,
        MESSAGE
    }

    Outcome applyAgain(long messageId, Trusted trusted);

    /** Applies a held message, with the key of a procedure for each of its reports that matches none, in their order. */
    Outcome link(long messageId, List<Long> procedureIds);

    /** Applies the messages whose wait is over, such as the orders that were held while a merge was in doubt. */
    void resume();

    /** Whom the message names, as far as it can be read. */
    record Person(
            String patientId,
            String name,
            @Nullable LocalDate birthDate,
            @Nullable String sex) {}

    Optional<Person> personIn(long messageId);
}
