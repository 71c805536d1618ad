package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.scenarios.Exam;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Poppler reads the PDFs that the server makes. */
@ExtendWith(SharedServer.class)
class ReportPdfIT {
    @ParameterizedTest
    @CsvSource({
        "Weißmann^Zoë,Łódź <b>&amp;",
        "Иванова^Анна,Без патологии",
        "Παππά^Ελένη,Φυσιολογικό",
        "山田^花子,異常なし",
        "홍^길동,정상",
        "כהן^שרה,תקין"
    })
    void everyPageNamesThePatientAndHasItsNumber(String name, String finding, GantryServer server, @TempDir Path folder)
            throws IOException {
        OutsideProgram pdftotext = OutsideProgram.named("pdftotext");
        Api api = new Api(server);
        Exam exam = Exam.of(name).placeOn(server);
        api.ok("PUT", "steps/" + api.step(exam).getInt("id") + "/status", "{'status': 'COMPLETED'}");
        String report = "reports/" + api.procedure(exam).getInt("id");
        int revision = api.ok("PUT", report + "/draft", "{'text': '" + (finding + "\\n").repeat(110) + "'}")
                .asJsonObject()
                .getInt("revision");
        api.ok("POST", report + "/versions", "{'status': 'APPROVED', 'revision': " + revision + "}");

        Path pdf = folder.resolve("report.pdf");
        download(api, report + "/versions/1/pdf", pdf);
        String[] pages = pdftotext.run("-enc", "UTF-8", pdf, "-").orFail().split("\f", 0);

        assertThat(pages).hasSizeGreaterThan(2);
        assertThat(pages[0]).contains("Test Imaging");
        for (int n = 0; n < pages.length; n++) {
            assertThat(pages[n])
                    .contains(
                            name.substring(0, name.indexOf('^')),
                            exam.patientId(),
                            "Page " + (n + 1) + " of " + pages.length);
        }
        assertThat(pages[1]).contains(finding.split(" ", 0));
    }

    private static void download(Api api, String path, Path file) throws IOException {
        URLConnection connection = api.server().uri("/api/v1/" + path).toURL().openConnection(Proxy.NO_PROXY);
        connection.setRequestProperty("Authorization", api.authorization());
        try (InputStream content = connection.getInputStream()) {
            Files.copy(content, file);
        }
    }
}
