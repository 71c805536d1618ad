package org.gantryris.common;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.UUID;

/** Makes UIDs from UUIDs, which needs no registered root (PS3.5 B.2). */
public final class Uids {
    private Uids() {}

    public static String next() {
        UUID random = UUID.randomUUID();
        // Version 7 begins with the time, so that new UIDs are neighbours in the database's indexes.
        long high = System.currentTimeMillis() << 16 | 0x7000 | (random.getMostSignificantBits() & 0xFFF);
        return "2.25."
                + new BigInteger(
                        1,
                        ByteBuffer.allocate(16)
                                .putLong(high)
                                .putLong(random.getLeastSignificantBits())
                                .array());
    }
}
