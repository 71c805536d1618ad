package org.gantryris.dicom.services.values;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.gantryris.dicom.wire.data.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReportTextTest {
    private static final String FINDINGS = "The lungs are described at length. ".repeat(60);
    private static final String IMPRESSION = "Embolism on the left.";

    static Stream<String> reports() {
        return Stream.of(
                FINDINGS + "\r\nIMPRESSION:\r\n" + IMPRESSION,
                FINDINGS + "Conclusion: " + IMPRESSION + "\r\n" + FINDINGS,
                "Impression: " + IMPRESSION + "\r\n" + FINDINGS,
                FINDINGS + IMPRESSION,
                "😀".repeat(1100) + "\r\nImpression\r\n" + IMPRESSION);
    }

    @ParameterizedTest
    @MethodSource("reports")
    void aCutShowsAndSparesTheImpression(String report) {
        String cut = ReportText.within(Tag.INTERPRETATION_TEXT, report);
        assertThat(cut)
                .contains(IMPRESSION, "[...]")
                .endsWith("Read all of it in the RIS.]")
                .hasSizeLessThanOrEqualTo(1024);
        assertThat(new String(cut.getBytes(UTF_8), UTF_8)).isEqualTo(cut);
    }
}
