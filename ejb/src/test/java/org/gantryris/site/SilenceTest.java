package org.gantryris.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.gantryris.site.file.SiteFile;
import org.gantryris.site.file.Vocabulary;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SilenceTest {
    private final Site site = SiteFile.read("""
     site: {timeZone: UTC, alerts: {silence: [{name: CT1, minutes: 120}]}}
     stations: [{aeTitle: CT1, modality: CT, hours: {mon-fri: "08:00-17:00"}}]""".getBytes(UTF_8), Vocabulary.ANY).site();

    @ParameterizedTest
    @CsvSource({"2031-03-02T12:00:00Z, false", "2031-03-03T08:55:00Z, false", "2031-03-03T09:05:00Z, true"})
    void onlyAStationsOpenHoursCount(Instant now, boolean exceeded) {
        Instant friday = Instant.parse("2031-02-28T16:00:00Z");
        assertThat(site.settings().alerts().silences().get(0).isExceeded(friday, now, site))
                .isEqualTo(exceeded);
    }
}
