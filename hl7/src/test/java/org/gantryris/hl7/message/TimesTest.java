package org.gantryris.hl7.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.hl7.Samples.SITE;
import static org.gantryris.hl7.Samples.error;
import static org.gantryris.hl7.Samples.local;
import static org.gantryris.hl7.Samples.message;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    private static Value field(String written) {
        return message("ADT^A08", "EVN||" + written).first("EVN").field(2);
    }

    @ParameterizedTest
    @CsvSource({
        "2040, 2040-01-01T00:00",
        "20400601, 2040-06-01T00:00",
        "204006010930, 2040-06-01T09:30",
        "20400601073000.0000+0000, 2040-06-01T09:30",
        "204006010330-0400, 2040-06-01T09:30",
        "204006010730Z, 2040-06-01T09:30",
        "204006012400, 2040-06-02T00:00",
        "20400601-0400, 2040-06-01T00:00"
    })
    void aTimeOfAnyPrecisionIsTheSitesUnlessItHasAnOffset(String written, String meant) {
        assertThat(Times.instant(field(written), SITE.zone())).isEqualTo(local(meant));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "00000000", "\"\""})
    void zerosMeanUnknown(String written) {
        assertThat(Times.instant(field(written), SITE.zone())).isNull();
    }

    @ParameterizedTest
    @CsvSource({"noon, not a time", "20400230, impossible", "204001012500, impossible", "17000101, impossible"})
    void aBadTimeIsRefusedAtItsField(String written, String cause) {
        assertThat(error(() -> Times.instant(field(written), SITE.zone())))
                .startsWith("102 EVN-2")
                .contains(cause);
    }

    @Test
    void aDayIsTakenAsWrittenAndOnlyIfItIsWhole() {
        assertThat(Times.day(field("197003122330-1100"))).isEqualTo("1970-03-12");
        assertThat(Times.day(field("197003"))).isNull();
    }

    @Test
    void midnightIsOnlyPadding() {
        assertThat(Times.timeOfDay(field("197003120000"))).isNull();
        assertThat(Times.timeOfDay(field("197003120415"))).isEqualTo("04:15");
    }

    @Test
    void aStampCarriesItsOffset() {
        assertThat(Times.stamp(local("2040-06-01T09:30"), SITE.zone())).isEqualTo("20400601093000+0200");
    }
}
