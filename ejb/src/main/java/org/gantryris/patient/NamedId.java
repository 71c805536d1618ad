package org.gantryris.patient;

import java.time.LocalDate;
import org.gantryris.common.Identifier;
import org.jspecify.annotations.Nullable;

/**
 * A patient ID as a message gives it.
 *
 * @param universalId of its issuer, or empty
 * @param formerChoice what the first release took for the ID of the same message
 */
public record NamedId(
        Identifier id,
        String universalId,
        Identifier formerChoice,
        @Nullable String name,
        @Nullable LocalDate birthDate) {}
