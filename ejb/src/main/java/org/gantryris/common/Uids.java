package org.gantryris.common;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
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

    /** The same name gives the same UID: a UUID of version 8, from its SHA-256. */
    public static String named(String name) {
        byte[] uuid = Arrays.copyOf(Digests.sha256(name), 16);
        uuid[6] = (byte) ((uuid[6] & 0x0F) | 0x80);
        uuid[8] = (byte) ((uuid[8] & 0x3F) | 0x80);
        return "2.25." + new BigInteger(1, uuid);
    }
}
