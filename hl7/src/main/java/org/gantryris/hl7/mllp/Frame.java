package org.gantryris.hl7.mllp;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
/**
 * What lay between a start and an end byte.
 *
 * @param refusal why only its beginning was kept, or null
 */
public record Frame(ByteBuffer bytes, @Nullable String refusal) {
    public static final byte START = 0x0B;
    public static final byte END = 0x1C;
    public static final int MAX_BYTES = 16 << 20;

    public byte[] content() {
        return bytes.array();
    }

    static byte[] wrap(byte[] message) {
        return ByteBuffer.allocate(message.length + 3).put(START).put(message).put(END).put((byte) '\r').array();
    }
}
