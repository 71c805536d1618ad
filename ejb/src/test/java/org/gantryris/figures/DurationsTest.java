package org.gantryris.figures;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.temporal.ChronoUnit;
import org.junit.jupiter.api.Test;

class DurationsTest {
    private static String minutes(int... seconds) {
        ByteBuffer packed = ByteBuffer.allocate(seconds.length * Integer.BYTES);
        packed.asIntBuffer().put(seconds);
        return new Durations(packed.array())
                .line("", ChronoUnit.MINUTES, 1)
                .values()
                .toString();
    }

    @Test
    void percentilesLieBetweenTheNearestValues() {
        assertThat(minutes(90)).isEqualTo("[1.5, 1.5, 1]");
        assertThat(minutes(600, 60, 180, 120)).isEqualTo("[2.5, 7.9, 4]");
        assertThat(minutes(Integer.MAX_VALUE, Integer.MAX_VALUE)).isEqualTo("[35791394.1, 35791394.1, 2]");
    }
}
