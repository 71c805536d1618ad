package org.gantryris.common;

import java.math.BigInteger;
import java.util.UUID;

/** Makes UIDs from UUIDs, which needs no registered root (PS3.5 B.2). */
public final class Uids {
    private Uids() {}

    public static String next() {
        return "2.25." + new BigInteger(UUID.randomUUID().toString().replace("-", ""), 16);
    }
}
