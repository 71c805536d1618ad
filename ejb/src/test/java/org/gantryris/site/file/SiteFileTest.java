package org.gantryris.site.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import org.gantryris.site.Site;
import org.gantryris.site.SiteSettings;
import org.gantryris.site.WeeklyHours;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SiteFileTest {
    @TempDir
    Path folder;

    private SiteFile read(String text, Charset charset) throws IOException {
        return SiteFile.read(Files.write(folder.resolve("site.yaml"), text.getBytes(charset)));
    }

    @Test
    void anEmptyFileGivesTheDefaults() throws IOException {
        SiteSettings settings = read("# nothing yet\n", UTF_8).site().settings();

        assertThat(settings.dicom().worklist()).isEqualTo(new SiteSettings.Endpoint("GANTRY", 11112));
        assertThat(settings.dicom().mpps()).isEqualTo(settings.dicom().worklist());
        assertThat(settings.dicom().associationLimit()).isEqualTo(256);
        assertThat(settings.stepExpiry()).isEqualTo(Duration.ofDays(7));
        assertThat(settings.hl7().port()).isEqualTo(2575);
    }

    @Test
    void scalarsStayAsWritten() throws IOException {
        Site site = read("procedures: [{code: 00710, name: NO, steps: {modality: ct}}]", UTF_8)
                .site();

        assertThat(site.procedures().get(0).code()).isEqualTo("00710");
        assertThat(site.procedures().get(0).name()).isEqualTo("NO");
        assertThat(site.procedures().get(0).steps().get(0).modality()).isEqualTo("CT");
    }

    @Test
    void hoursTakeRangesBreaksAndNights() throws IOException {
        WeeklyHours hours = read("""
                stations:
                  - aeTitle: CT1
                    modality: CT
                    hours: {mon-thu: "7:00-12:00, 13:00-19:00", sat-sun: "22:00-06:00"}
                """, UTF_8).site().stations().get(0).hours();

        assertThat(hours.on(DayOfWeek.THURSDAY))
                .containsExactly(new WeeklyHours.Span(420, 720), new WeeklyHours.Span(780, 1140));
        assertThat(hours.on(DayOfWeek.FRIDAY)).isEmpty();
        assertThat(hours.on(DayOfWeek.SUNDAY)).containsExactly(new WeeklyHours.Span(1320, 1800));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aByteOrderMarkAndWindowsLineEndsAreRead(String charset) throws IOException {
        assertThat(read("\uFEFFsite:\r\n  name: Röntgen Süd\r\n", Charset.forName(charset))
                        .site()
                        .settings()
                        .name())
                .isEqualTo("Röntgen Süd");
    }

    @Test
    void aLegacyCodePageIsNotGuessed() {
        assertThatThrownBy(() -> read("site:\n  name: Röntgen\n", ISO_8859_1))
                .hasMessageContaining("line 2: this is not UTF-8");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            site:~  timeZone: Mars/Base                          | line 2: timeZone must be a zone
            site:~  name: A~  timezone: UTC                      | line 3: "timezone" is not a key of site
            site:~  name: A~  name: B                            | line 3: name is given twice
            stations:~  - aeTitle: CT1                           | line 2: this entry of stations needs modality
            stations:~  - modality: CT~    aetitle: CT1          | line 3: "aetitle" must be spelt aeTitle
            stations:~  - {aeTitle: SEVENTEEN_LETTERS, modality: CT} | line 2: aeTitle must be 1 to 16
            stations: [{aeTitle: A, modality: CT}]~dicomPeers:~  - aeTitle: A | line 3: aeTitle A is used twice
            stations:~  - aeTitle: A~    modality: CT~    hours: {mon: 7-19} | line 4: mon must be times
            dicomPeers:~  - aeTitle: A~    send: [mpps]          | line 3: a peer with send needs host and port
            procedures:~  - code: A~    booking: maybe           | line 3: booking must be one of walk-in, required
            site:~  name: [A~stations: x                         | line 3: this is not valid YAML
            site: &a {name: *a}                                  | line 1: name is nested too deeply
            """)
    void aMistakeIsNamedWithItsLine(String text, String sentence) {
        assertThatThrownBy(() -> read(text.replace('~', '\n'), UTF_8))
                .isInstanceOf(SiteFileException.class)
                .hasMessageContaining(sentence)
                .hasMessageNotContaining("\n");
    }
}
