package org.gantryris.dose;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.gantryris.site.DoseQuantity;
import org.junit.jupiter.api.Test;

class DoseSumTest {
    /** Event n has a DLP of n, and the report states one more than its events' sum. */
    private static DoseReading report(int... events) {
        return new DoseReading(
                "1.2",
                "",
                "",
                DoseReading.unreadable("").patient(),
                "",
                null,
                null,
                dlp(IntStream.of(events).sum() + 1),
                events.length,
                IntStream.of(events)
                        .mapToObj(n -> new DoseEvent("1." + n, null, "", "", "", "", "", "", dlp(n), ""))
                        .toList(),
                "");
    }

    private static Amounts dlp(int value) {
        return Amounts.NONE.with(DoseQuantity.DLP, BigDecimal.valueOf(value));
    }

    private static void inAnyOrder(int total, int events, boolean marked, DoseReading... reports) {
        List<DoseReading> order = new ArrayList<>(List.of(reports));
        for (int seed = 0; seed < 30; seed++) {
            Collections.shuffle(order, new Random(seed));
            DoseSum sum = DoseSum.of(order);
            assertThat(List.of(sum.amounts(), sum.eventCount(), !sum.remark().isEmpty()))
                    .containsExactly(dlp(total), events, marked);
        }
    }

    @Test
    void cumulativeAndRepeatedReportsCountOnce() {
        inAnyOrder(61, 3, false, report(10), report(10, 20), report(10, 20, 30), report(10, 20, 30));
    }

    @Test
    void continuedReportsAddTheirStatedTotals() {
        inAnyOrder(72, 3, false, report(10), report(10, 20), report(40));
    }

    @Test
    void reportsThatOverlapInPartAddTheirEventsAndSaySo() {
        inAnyOrder(60, 3, true, report(10, 20), report(20, 30));
    }

    @Test
    void aReportWithoutEventsIsNotAddedToOneWithThem() {
        inAnyOrder(11, 1, false, report(), report(10));
    }
}
