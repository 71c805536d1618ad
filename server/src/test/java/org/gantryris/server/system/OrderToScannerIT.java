package org.gantryris.server.system;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import jakarta.json.JsonObject;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.scenarios.Exam;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The whole way of an order, with programs that others wrote, from the unpacked archive on its bundled PostgreSQL, and across a backup and its restore. */
class OrderToScannerIT {
    @AutoClose
    private final GantryServer server = new GantryServer("order-to-scanner")
            .withEnvironment("GANTRY_JAVA_OPTS", null)
            .withEnvironment("GANTRY_POSTGRES_HOME", "bundled")
            .withTestSite();

    private final Exam exam = Exam.of("Marlowe^Edith");
    private final Api api = new Api(server);

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void anOrderReachesTheScannerAndClosesByMpps() throws Exception {
        Exam waiting = Exam.of("Other^Olga");
        assertThat(server.start().run().output()).contains("(the bundled copy)");
        assertThat(new Hospital(server).viaMllpSend(exam.order("NW"))).contains("MSA|AA|");
        waiting.placeOn(server, 24, "MR", 4, "MRHEAD", 36, "20400101080000");
        OutsideProgram.named("echoscu")
                .run("-aec", "GANTRY", "127.0.0.1", server.dicomPort())
                .orFail();
        for (String key : List.of(
                "PatientName=marlowe*",
                "PatientID=" + exam.patientId(),
                "AccessionNumber=" + exam.accession(),
                Findscu.STEP + "Modality=CT",
                Findscu.STEP + "ScheduledStationAETitle=CT2",
                Findscu.STEP + "ScheduledProcedureStepStartDate=" + Hospital.today())) {
            assertThat(worklist(key)).as(key).containsExactly(exam.studyUid());
        }

        Odil scanner = new Odil(server, "CT1");
        String uid = Uids.next();
        scanner.create(uid, exam.begun()).succeeded();
        assertThat(api.status(exam)).isEqualTo("STARTED");
        scanner.set(uid, Exam.ended("COMPLETED", 3)).succeeded();
        assertThat(worklist("PatientName")).containsExactly(waiting.studyUid());

        JsonObject before = api.procedure(exam);
        assertThat(before.getString("status")).isEqualTo("COMPLETED");
        assertThat(before.getString("studyInstanceUid")).isEqualTo(exam.studyUid());
        assertThat(before.getJsonObject("patient").getString("patientId")).isEqualTo(exam.patientId());
        assertThat(api.step(exam).getString("station")).isEqualTo("CT1");
        assertThat(api.step(waiting).getString("start")).isEqualTo("2040-01-01T08:00:00+01:00");

        restoresABackupIntoANewDataFolder();
        assertThat(api.procedure(exam)).isEqualTo(before);
        assertThat(worklist("PatientName")).containsExactly(waiting.studyUid());
        try (Chromium chromium = new Chromium()) {
            Page page = chromium.logIn(server, "admin", GantryServer.ADMIN_PASSWORD);
            assertThat(page.locator("body"))
                    .containsText(
                            Pattern.compile("Marlowe, Edith.*completed", Pattern.CASE_INSENSITIVE | Pattern.DOTALL));
        }
    }

    private void restoresABackupIntoANewDataFolder() throws Exception {
        var cli = new Cli(server.folder()).with("GANTRY_POSTGRES_HOME", "bundled");
        Sql.execute(
                server.database(),
                "update app_user set enabled = false, roles = '{READ_ONLY}'; insert into login_failure values ('admin', '', 99, now())");
        api.refused(429, "GET", "users", null);
        cli.ok("backup", "locked-out.gz");
        String password = cli.ok("user").replaceFirst("(?s).*the password (\\S+) .*", "$1");
        assertThat(new Api(server, "admin", password).list("audit?action=USER_CHANGED"))
                .anyMatch(entry -> entry.getString("detail").startsWith("admin was recovered"));
        server.stop();

        Files.move(server.data(), server.folder().resolve("lost"));
        assertThat(cli.refused("user")).contains("no database");
        assertThat(cli.refused("restore", "site.yaml")).contains("no backup");
        assertThat(server.data()).doesNotExist();
        cli.ok("restore", "locked-out.gz");
        cli.with("GANTRY_ADMIN_PASSWORD", GantryServer.ADMIN_PASSWORD).ok("user");
        assertThat(server.processes()).isEmpty();
        server.start();
        Exam.of("After^Aldo").placeOn(server, 4, "MRKNEE");
    }

    private List<String> worklist(String key) {
        return Findscu.run(server, "FINDSCU", key, "StudyInstanceUID").values(Tag.STUDY_INSTANCE_UID);
    }
}
