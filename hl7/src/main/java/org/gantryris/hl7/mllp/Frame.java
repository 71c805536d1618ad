package org.gantryris.hl7.mllp;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** What lay between a start and an end byte. */
public final class Frame {
    public static final byte START = 0x0B;
    public static final byte END = 0x1C;
    public static final int MAX_BYTES = 16 << 20;

    private final byte[] content;
    private final @Nullable String refusal;

    public Frame(byte[] content, @Nullable String refusal) {
        this.content = content;
        this.refusal = refusal;
    }

    public byte[] content() {
        return content;
    }

    /** Why only its beginning was kept, or null. */
    public @Nullable String refusal() {
        return refusal;
    }

    static byte[] wrap(byte[] message) {
        return ByteBuffer.allocate(message.length + 3)
                .put(START)
                .put(message)
                .put(END)
                .put((byte) '\r')
                .array();
    }
}
