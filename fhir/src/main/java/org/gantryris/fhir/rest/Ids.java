package org.gantryris.fhir.rest;

import java.util.HexFormat;
import java.util.Optional;
import org.gantryris.common.Digests;
import org.hl7.fhir.r4.model.Reference;

/** The IDs of Gantry's records. Their prefix keeps a sender's own "Patient/123" from ever meaning Gantry's patient 123. */
public final class Ids {
    private static final String PREFIX = "gantry-";

    private Ids() {}

    public static String of(long key) {
        return PREFIX + key;
    }

    public static Reference to(String type, long key) {
        return new Reference(type + "/" + of(key));
    }

    public static Optional<Long> key(String id) {
        return id.matches(PREFIX + "[1-9]\\d{0,17}")
                ? Optional.of(Long.valueOf(id.substring(PREFIX.length())))
                : Optional.empty();
    }

    /** Whether a sender may give a record this ID. */
    public static boolean isSenders(String id) {
        return id.matches("[A-Za-z0-9.-]{1,64}") && !id.startsWith(PREFIX);
    }

    /** For a name of the set-up, which may have any letters. */
    public static String ofName(String name) {
        return HexFormat.of().formatHex(Digests.sha256(name), 0, 6);
    }
}
