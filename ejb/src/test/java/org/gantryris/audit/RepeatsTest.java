package org.gantryris.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class RepeatsTest {
    private static final Instant NOW = Instant.parse("2030-01-01T08:00:00Z");
    private static final Instant LATER = NOW.plus(Repeats.WINDOW);

    private final Repeats repeats = new Repeats();
    private final Repeats.Request poll = new Repeats.Request("CT1", "10.0.0.1", "C-FIND today");

    @Test
    void aPatientNeedsARecordUntilItIsSafe() {
        assertThat(repeats.unrecorded(poll, List.of(1L), true, NOW)).containsExactly(1L);
        assertThat(repeats.unrecorded(poll, List.of(1L), true, NOW)).containsExactly(1L);
        repeats.recorded(poll, List.of(1L), NOW);
        assertThat(repeats.unrecorded(poll, List.of(2L, 1L), true, NOW)).containsExactly(2L);
        assertThat(repeats.unrecorded(new Repeats.Request("CT2", "10.0.0.1", "C-FIND today"), List.of(1L), true, NOW))
                .containsExactly(1L);
        assertThat(repeats.unrecorded(poll, List.of(1L), true, LATER)).containsExactly(1L);
        assertThat(repeats.nextCount(LATER)).isEmpty();
    }

    @Test
    void pollsWithNoNewPatientAreCountedUntilTheCountIsWritten() {
        repeats.recorded(poll, List.of(1L), NOW);
        repeats.unrecorded(poll, List.of(1L), true, NOW.plusSeconds(30));
        repeats.unrecorded(poll, List.of(1L), true, NOW.plusSeconds(60));
        assertThat(repeats.nextCount(NOW.plusSeconds(90))).isEmpty();
        for (int attempt = 0; attempt < 2; attempt++) {
            assertThat(repeats.nextCount(LATER).orElseThrow().detail())
                    .isEqualTo(
                            "Repeats with no new patient: 2, from 2030-01-01T08:00:00Z to 2030-01-01T08:01:00Z. C-FIND today");
        }
        repeats.written();
        assertThat(repeats.nextCount(LATER)).isEmpty();
    }

    @Test
    void aFloodOfOtherRequestsEndsAWindowEarlyAndKeepsItsCount() {
        repeats.recorded(poll, List.of(1L), NOW);
        repeats.unrecorded(poll, List.of(1L), true, NOW);
        for (int i = 0; i < 10_000; i++) {
            repeats.recorded(new Repeats.Request("CT2", "", "x".repeat(1000) + i), List.of(1L), NOW);
        }
        assertThat(repeats.unrecorded(poll, List.of(1L), true, NOW)).containsExactly(1L);
        assertThat(repeats.nextCount(NOW)).isPresent();
    }
}
