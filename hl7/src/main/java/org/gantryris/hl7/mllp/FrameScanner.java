package org.gantryris.hl7.mllp;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds frames in a stream, however it is cut into reads. Bytes outside a frame are skipped. */
final class FrameScanner {
    /** Frames up to this size are always taken; larger ones share the budget. It is also what is kept of a refused one. */
    private static final int SMALL = 64 << 10;

    private final AtomicLong budget;
    private @Nullable ByteArrayOutputStream open;
    private long borrowed;
    private boolean skippedText;

    /** The budget is the bytes that all connections together may hold in large frames. */
    FrameScanner(AtomicLong budget) {
        this.budget = budget;
    }

    /** Give each frame that comes out to {@link #release} once it is answered. */
    void scan(byte[] read, Consumer<Frame> frames) {
        int from = 0;
        for (int i = 0; i <= read.length; i++) {
            if (i < read.length && read[i] != Frame.START && read[i] != Frame.END) {
                skippedText |= open == null && (read[i] & 0xFF) > ' ';
                continue;
            }
            append(read, from, i, frames);
            from = i + 1;
            if (i < read.length && read[i] == Frame.START) {
                // A sender that starts anew has given up on the frame before.
                drop();
                open = new ByteArrayOutputStream();
            } else if (i < read.length && open != null) {
                Frame frame = new Frame(open.toByteArray(), null);
                open = null;
                borrowed = 0;
                frames.accept(frame);
            }
        }
    }

    boolean isInFrame() {
        return open != null;
    }

    boolean hasSkippedText() {
        return skippedText;
    }

    void release(Frame frame) {
        budget.addAndGet(Math.max(0, frame.content().length - SMALL));
    }

    void drop() {
        budget.addAndGet(borrowed);
        borrowed = 0;
        open = null;
    }

    private void append(byte[] read, int from, int to, Consumer<Frame> frames) {
        ByteArrayOutputStream frame = open;
        if (frame == null) {
            return;
        }
        int size = frame.size() + to - from;
        long more = Math.max(0, size - SMALL) - borrowed;
        borrowed += more;
        boolean affordable = more == 0 || budget.addAndGet(-more) >= 0;
        if (size <= Frame.MAX_BYTES && affordable) {
            frame.write(read, from, to - from);
            return;
        }
        frame.write(read, from, Math.min(to - from, SMALL));
        byte[] beginning = Arrays.copyOf(frame.toByteArray(), SMALL);
        drop();
        frames.accept(new Frame(
                beginning,
                size > Frame.MAX_BYTES
                        ? "The message is larger than " + (Frame.MAX_BYTES >> 20) + " MB"
                        : "Too many large messages are arriving at once; try again later"));
    }
}
