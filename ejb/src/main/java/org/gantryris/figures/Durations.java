package org.gantryris.figures;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;

/** Many lengths of time. They leave the database packed, and are sorted here, which is many times quicker. */
final class Durations {
    private final int[] seconds;

    Durations(byte[] packed) {
        seconds = new int[packed.length / Integer.BYTES];
        ByteBuffer.wrap(packed).asIntBuffer().get(seconds);
        Arrays.sort(seconds);
    }

    /** The aggregate that packs an interval of each row. A device's clock can make it negative, or centuries long. */
    static String packed(String interval) {
        return "string_agg(int4send(least(greatest(date_part('epoch', %s), 0), %d)::integer), '')"
                .formatted(interval, Integer.MAX_VALUE);
    }

    /** The median, the 90th percentile and their number. There must be at least one. */
    Figure.Line line(String label, ChronoUnit unit, int decimals) {
        return new Figure.Line(
                label,
                List.of(
                        percentile(50, unit, decimals),
                        percentile(90, unit, decimals),
                        BigDecimal.valueOf(seconds.length)));
    }

    /** Interpolates between the two nearest values. */
    private BigDecimal percentile(int percent, ChronoUnit unit, int decimals) {
        long rank = (long) percent * (seconds.length - 1);
        int below = (int) (rank / 100);
        int above = Math.min(below + 1, seconds.length - 1);
        long share = rank % 100;
        long hundredths = seconds[below] * (100 - share) + seconds[above] * share;
        return BigDecimal.valueOf(hundredths)
                .divide(BigDecimal.valueOf(100 * unit.getDuration().toSeconds()), decimals, RoundingMode.HALF_UP);
    }
}
