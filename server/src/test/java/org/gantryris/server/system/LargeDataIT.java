package org.gantryris.server.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DicomJson;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.Oru;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Every route and page that reads, over the largest data that senders can store, under the shipped heap. */
class LargeDataIT {
    private static final String PERFORMED = "/dicomweb/modality-performed-procedure-steps/";

    @AutoClose
    private final GantryServer server = new GantryServer("large-data").withTestSite();

    private final Api api = new Api(server);
    private final Hospital hospital = new Hospital(server);
    private final Random random = new Random(1);

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void everyReadIsAnswered() throws Exception {
        server.start();
        Exam first = Exam.of("Large^Lars");
        for (int n = 0; n < 12; n++) {
            Exam exam = n == 0 ? first : first.another();
            assertThat(hospital.accepted(exam.order("NW") + "NTE|1||" + noise(8_000_000) + "\r"))
                    .contains("only the message log keeps it whole");
        }
        for (int n = 0; n < 100; n++) {
            hospital.accepted(Exam.of("Long^Lena" + n).order("NW", 13, noise(20_000), 31, "^" + noise(20_000))
                    + ("AL1|1||^" + noise(9_000) + "\r").repeat(6) + "NTE|1||" + noise(20_000) + "\r");
        }
        performAThousandTimes(first);
        for (int n = 0; n < 12; n++) {
            hospital.accepted(Oru.of(first, "C", Oru.text(noise(300_000)), Oru.attachment(Oru.PDF + noise(6_000_000))));
        }
        assertThat(api.list("performed-steps?limit=1000")).hasSize(1000);
        assertThat(api.call("GET", "messages/1/content", null).body()).hasSizeGreaterThan(8_000_000);
        assertThat(Findscu.run(server, "CT1", "PatientName", "Allergies", "RequestedProcedureComments")
                        .matches())
                .hasSize(111);
        readsEveryRoute();
        opensEveryPage();
        assertThat(server.get("/health").statusCode()).isEqualTo(200);
    }

    private String noise(int length) {
        byte[] bytes = new byte[length / 2];
        random.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }

    private void performAThousandTimes(Exam exam) throws Exception {
        String uid = Uids.next();
        for (Map.Entry<String, DataSet> call :
                List.of(Map.entry(uid, exam.begun()), Map.entry(uid + "?update", Exam.ended("COMPLETED", 1500)))) {
            assertThat(api.call(
                                    "POST",
                                    PERFORMED + call.getKey(),
                                    "application/dicom+json",
                                    DicomJson.write(call.getValue()).getBytes(UTF_8))
                            .statusCode())
                    .isLessThan(300);
        }
        Sql.execute(server.database(), """
            insert into performed_step overriding system value
            select copy.* from performed_step p, generate_series(1001, 2000) n,
              jsonb_populate_record(p, jsonb_build_object('id', n, 'uid', '2.25.' || n)) copy""");
    }

    private void readsEveryRoute() {
        LocalDate today = LocalDate.now(Hospital.ZONE);
        Instant now = Instant.now();
        api.object("/openapi?format=JSON").getJsonObject("paths").entrySet().parallelStream()
                .filter(route -> route.getValue().asJsonObject().containsKey("get"))
                .map(route -> route.getKey()
                        .replace("{kind}", "dose")
                        .replace("{section}", "stations")
                        .replace("{aeTitle}", "CT1")
                        .replaceAll("\\{\\w+}", "1"))
                .map(path -> path
                        + (path.matches(".*(figures|doses/csv).*")
                                ? "?from=" + today + "&to=" + today
                                : "?limit=1000&q=L&from=" + now.minus(Duration.ofDays(1)) + "&until="
                                        + now.plus(Duration.ofDays(1))))
                .forEach(path -> {
                    HttpResponse<String> answer = api.call("GET", path, null);
                    boolean needsMore = path.matches(".*/(slots|visit-slots|waiting-steps|queues/1/1)\\?.*");
                    assertThat(answer.statusCode())
                            .as("%s: %.200s", path, answer.body())
                            .isIn(200, 404, needsMore ? 400 : 200);
                });
    }

    private void opensEveryPage() throws IOException {
        try (Chromium chromium = new Chromium()) {
            Page page = chromium.logIn(server, "admin", GantryServer.ADMIN_PASSWORD);
            for (String name : Resources.pages()) {
                assertThat(page.request()
                                .get("/" + name + "?id=1&version=1&q=L")
                                .status())
                        .as(name)
                        .isEqualTo(200);
            }
        }
    }
}
