package org.gantryris.server.system.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Findscu;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Odil;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.Test;

class TextStaysTextIT extends PageTest {
    private static final String MARKUP = "<marquee>\"'#{7*7}%_;--";

    @Test
    void inPagesAndOutOfTheLogs() throws IOException {
        String family = Hospital.unique("Secret");
        Exam exam = booked(family + MARKUP + "^Eve", todayAt(9));
        new Hospital(server).accepted(exam.order("XO", 4, code + "^" + MARKUP, 13, MARKUP));
        new Hospital(server).send(exam.another().order("NW", 36, family));
        new Odil(server, "CT1")
                .create(Uids.next(), exam.begun(exam.another().reference()))
                .succeeded();
        int id = api.procedure(exam).getInt("id");
        String query = URLEncoder.encode(family + MARKUP, UTF_8);
        Staff admin = as("administrator");
        for (String path : List.of(
                "/today.xhtml?modality=" + modality,
                "/calendar.xhtml?station=" + station,
                "/search.xhtml?q=" + query,
                "/exam.xhtml?id=" + id,
                "/sheet.xhtml?id=" + id,
                "/report.xhtml?id=" + id,
                "/exceptions.xhtml",
                "/patient.xhtml?id="
                        + api.procedure(exam).getJsonObject("patient").getInt("id"),
                "/message.xhtml?id="
                        + api.list("messages?patientId=" + exam.patientId())
                                .get(0)
                                .getInt("id"),
                "/devices.xhtml?device=CT1&patient=" + exam.patientId())) {
            admin.open(path);
            assertThat(admin.content()).containsText(MARKUP);
            assertThat(admin.page().locator("marquee")).hasCount(0);
        }
        admin.open("/figures.xhtml?from=" + query);
        assertThat(Findscu.run(server, "PACS", "AccessionNumber=" + exam.accession(), "PatientName")
                        .values(Tag.PATIENT_NAME))
                .containsExactly(exam.name());

        try (Stream<Path> logs = Files.walk(server.data().resolve("logs"))) {
            for (Path log : logs.filter(Files::isRegularFile).toList()) {
                assertThat(Files.readString(log, ISO_8859_1)
                                .lines()
                                .filter(line -> line.matches(".*("
                                        + String.join(
                                                "|",
                                                family,
                                                exam.patientId(),
                                                Staff.PASSWORD,
                                                GantryServer.ADMIN_PASSWORD)
                                        + ").*")))
                        .as(log.toString())
                        .isEmpty();
            }
        }
    }
}
