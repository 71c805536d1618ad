package org.gantryris.hl7.mapping;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.hl7.Samples.SITE;
import static org.gantryris.hl7.Samples.error;
import static org.gantryris.hl7.Samples.local;
import static org.gantryris.hl7.Samples.message;
import static org.gantryris.hl7.Samples.segment;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.gantryris.report.Findings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportMappingTest {
    private static final String TEXT = "OBX|1|FT|GDT||Normal";

    private final List<String> warnings = new ArrayList<>();

    private List<ReportMapping> reports(String... segments) {
        return ReportMapping.of(message("ORU^R01", segments), SITE, warnings::add);
    }

    private static String obr(String accession, String status) {
        return segment("OBR", 18, accession, 22, "20260102103000", 25, status, 32, "7&Reader&Rita");
    }

    @ParameterizedTest
    @CsvSource({
        "F, '', APPROVED",
        "C, '', APPROVED",
        "P, F, PRELIMINARY",
        "R, '', PRELIMINARY",
        "'', F, APPROVED",
        "'', P, PRELIMINARY",
        "'', '', PRELIMINARY"
    })
    void theStatusIsTheRequestsOrElseTheObservations(String ofRequest, String ofObservation, Findings.Status status) {
        assertThat(reports(obr("A1", ofRequest), TEXT + "||||||" + ofObservation)
                        .get(0)
                        .report(Instant.EPOCH)
                        .findings()
                        .status())
                .isEqualTo(status);
    }

    @Test
    void theInterpreterApprovesAFinalReport() {
        assertThat(reports(obr("A1", "F"), TEXT).get(0).report(Instant.EPOCH).findings())
                .extracting(Findings::author, Findings::approver, Findings::approvedAt)
                .containsExactly("Reader^Rita", "Reader^Rita", local("2026-01-02T10:30"));
    }

    @Test
    void observationsAreLinesUnlessTheyAreWithdrawn() {
        assertThat(reports(
                                obr("A1", "F"),
                                "OBX|1|FT|GDT||One~Two",
                                "OBX|2|NM|D^Diameter||12|mm",
                                "OBX|3|TX|GDT||Withdrawn||||||D")
                        .get(0)
                        .report(Instant.EPOCH)
                        .findings()
                        .text())
                .isEqualTo("One\nTwo\nDiameter: 12 mm");
    }

    @Test
    void aDocumentMayComeInPieces() {
        String piece = "OBX|1|ED|PDF||^Application^PDF^Base64^";

        assertThat(reports(obr("A1", "F"), piece + "JVBERg==", piece + "LTEuNA==")
                        .get(0)
                        .report(Instant.EPOCH)
                        .document())
                .asString(US_ASCII)
                .isEqualTo("%PDF-1.4");
    }

    @Test
    void examsThatWereReadTogetherShareTheTextAfterTheLast() {
        assertThat(reports(obr("A1", "F"), obr("A2", "F"), TEXT))
                .extracting(report -> report.subject(new PatientMapping(message("ORU^R01"), SITE, warning -> {}))
                                .accessionNumber()
                        + " " + report.report(Instant.EPOCH).findings().text())
                .containsExactly("A1 Normal", "A2 Normal");
    }

    @Test
    void anotherPatientsTextIsNeverShared() {
        assertThat(error(() -> reports("PID|1||P1", obr("A1", "F"), "PID|2||P2", obr("A2", "F"), TEXT)))
                .contains("neither text nor a PDF");
    }

    @Test
    void aStatusWithoutAResultIsPassedOverAndAnUnknownOneRefused() {
        assertThat(reports(obr("A1", "I"), TEXT)).isEmpty();
        assertThat(warnings).singleElement().asString().contains("brings no report");
        assertThat(error(() -> reports(obr("A1", "Q"), TEXT)
                        .get(0)
                        .report(Instant.EPOCH)
                        .findings()))
                .startsWith("103 OBR-25");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '`',
            value = {
                "{\\rtf1{\\fonttbl{\\f0 Arial;}}{\\*\\generator X;}\\b No\\b0  bleed.\\par 5 \\{mm\\}}#No bleed./5 {mm}",
                "{\\rtf1\\ansicpg1250 g\\'b3owa \\u8804? 5 {\\v hidden}{\\deleted no }mass}#głowa ≤ 5 mass"
            })
    void readsTheTextOfRtfInALineOrAnAttachment(String rtf, String text) {
        for (String obx : List.of(
                "OBX|1|TX|GDT||" + rtf.replace("\\", "\\E\\"),
                "OBX|1|ED|GDT||^text^RTF^Base64^" + Base64.getEncoder().encodeToString(rtf.getBytes(UTF_8)))) {
            assertThat(reports(obr("A1", "F"), obx)
                            .get(0)
                            .report(Instant.EPOCH)
                            .findings()
                            .text())
                    .isEqualTo(text.replace('/', '\n'));
        }
    }
}
