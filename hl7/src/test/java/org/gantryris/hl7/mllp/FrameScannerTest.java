package org.gantryris.hl7.mllp;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class FrameScannerTest {
    private static final int KB = 1024;

    private final AtomicLong budget = new AtomicLong(100 * KB);
    private final FrameScanner scanner = new FrameScanner(budget);
    private final List<Frame> frames = new ArrayList<>();

    private void scan(String bytes) {
        scanner.scan(bytes.getBytes(US_ASCII), frames::add);
    }

    private List<String> contents() {
        return frames.stream()
                .map(frame -> new String(frame.content(), US_ASCII))
                .toList();
    }

    @Test
    void aStreamMayBeCutAnywhere() {
        String stream = "\013one\034\r\n\013two\034\r";
        for (int cut = 0; cut <= stream.length(); cut++) {
            frames.clear();
            scan(stream.substring(0, cut));
            scan(stream.substring(cut));

            assertThat(contents()).as("cut at %d", cut).containsExactly("one", "two");
        }
        assertThat(scanner.hasSkippedText()).isFalse();
    }

    @Test
    void textOutsideAFrameIsSkippedAndNoted() {
        scan("GET /\034\013one\034\r");

        assertThat(contents()).containsExactly("one");
        assertThat(scanner.hasSkippedText()).isTrue();
    }

    @Test
    void aNewStartGivesUpTheFrameBefore() {
        scan("\013" + "x".repeat(100 * KB) + "\013two\034\r");

        assertThat(contents()).containsExactly("two");
        assertThat(budget).hasValue(100 * KB);
    }

    @Test
    void largeFramesShareABudgetUntilTheyAreAnswered() {
        String large = "\013" + "x".repeat(150 * KB) + "\034\r";
        scan(large + large + "\013small\034\r");
        scanner.release(frames.get(0));
        scan(large);

        assertThat(frames)
                .extracting(Frame::refusal)
                .containsExactly(null, "Too many large messages are arriving at once; try again later", null, null);
    }

    @Test
    void aFrameOverTheLimitIsRefusedBeforeItEndsAndItsBeginningKept() {
        budget.set(2L * Frame.MAX_BYTES);

        scan("\013MSH" + "x".repeat(Frame.MAX_BYTES));

        assertThat(frames).extracting(Frame::refusal).containsExactly("The message is larger than 16 MB");
        assertThat(contents().get(0)).startsWith("MSH").hasSize(64 * KB);
        assertThat(budget).hasValue(2L * Frame.MAX_BYTES);
    }
}
