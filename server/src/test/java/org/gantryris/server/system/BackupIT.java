package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.scenarios.Exam;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A scheduled backup, the loss of the server, and its return. */
class BackupIT {
    private static final String PASSPHRASE = "three unrelated wörds";

    @AutoClose
    private final GantryServer server =
            new GantryServer("backup").withTestSite().withEnvironment("GANTRY_BACKUP_PASSPHRASE", PASSPHRASE);

    private final Api api = new Api(server);
    private final Cli plainCli = new Cli(server.folder());
    private final Cli cli = plainCli.with("GANTRY_BACKUP_PASSPHRASE", PASSPHRASE);

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void aRestoredServerGivesNoNumberTwiceAndSendsNothingUntilReleased() throws Exception {
        assumeTrue(
                !server.launch("--backup-dir", "backups").awaitReady().output().contains("bundled")
                        || System.getenv("GANTRY_REQUIRE_TOOLS") != null,
                "This test needs an installed PostgreSQL");
        await().atMost(Duration.ofMinutes(1)).until(() -> server.run().output().contains("Wrote the backup"));
        String backup = "backups/" + server.folder().resolve("backups").toFile().list()[0];
        assertThat(api.list("audit?action=BACKED_UP"))
                .singleElement()
                .asString()
                .contains(backup, "encrypted");
        Exam exam = Exam.of("<i>Resent^Rhea");
        String order = exam.order("NW").replaceFirst("ZDS.*\r", "");
        new Hospital(server).accepted(order);
        String studyUid = api.procedure(exam).getString("studyInstanceUid");
        List<String> issued = walkIn("Aldous^Berta");
        server.stop();

        opensOnlyWithItsPassphrase(backup);
        assertThat(cli.refused("restore", "--data", "backups", backup)).contains("holds backups");
        Files.move(server.data(), server.folder().resolve("lost"));
        assertThat(cli.ok("restore", "--hold-queues", "--postgres-home", "bundled", backup))
                .contains("Queued messages: none", "are held", "Have the HIS send again");
        movesToTheInstalledPostgres();

        try (Hl7Sink archive = new Hl7Sink()) {
            server.launch("--backup-dir", "drill").awaitReady();
            api.ok(
                    "PUT",
                    "set-up/hl7Destinations/PACS",
                    "{'role': 'archive', 'host': '127.0.0.1', 'port': " + archive.port() + "}");
            new Hospital(server).accepted(order);
            assertThat(api.procedure(exam).getString("studyInstanceUid")).isEqualTo(studyUid);
            assertThat(walkIn("Crumb^Dorothea")).doesNotContainAnyElementsOf(issued);
            assertThat(api.list("audit?action=RESTORED")).hasSize(1);
            await().during(Duration.ofSeconds(2)).until(() -> archive.messages().isEmpty());
            assertThat(server.folder().resolve("drill")).isEmptyDirectory();
            assertThat(server.data().resolve("downtime/schedule.html")).doesNotExist();
            api.ok("POST", "queues/release", null);
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> archive.messages().toString().contains(studyUid));
        }
        await().atMost(Duration.ofSeconds(90))
                .untilAsserted(() -> assertThat(server.data().resolve("downtime/schedule.html"))
                        .content()
                        .contains("&lt;i>Resent, Rhea", exam.accession()));
    }

    /** The patient ID and the accession number that Gantry makes. */
    private List<String> walkIn(String name) {
        JsonObject patient =
                api.ok("POST", "patients", "{'name': '" + name + "'}").asJsonObject();
        JsonObject procedure = api.ok(
                        "POST", "procedures", "{'code': 'CTHEAD', 'patient': " + patient.getInt("id") + "}")
                .asJsonObject();
        return List.of(patient.getString("patientId"), procedure.getString("accessionNumber"));
    }

    private void opensOnlyWithItsPassphrase(String backup) throws IOException {
        Path folder = server.folder();
        assertThat(plainCli.refused("verify", backup)).contains("encrypted", "GANTRY_BACKUP_PASSPHRASE");
        assertThat(cli.with("GANTRY_BACKUP_PASSPHRASE", "another").refused("verify", backup))
                .contains("passphrase is wrong");
        byte[] damaged = Files.readAllBytes(folder.resolve(backup));
        damaged[damaged.length - 2] ^= 1;
        Files.write(folder.resolve("damaged.gpg"), damaged);
        assertThat(cli.refused("verify", "damaged.gpg")).contains("damaged");
        OutsideProgram.named("gpg")
                .run(
                        "--homedir",
                        folder,
                        "--batch",
                        "--no-autostart",
                        "--pinentry-mode",
                        "loopback",
                        "--passphrase-file",
                        Files.writeString(folder.resolve("passphrase"), PASSPHRASE),
                        "--output",
                        folder.resolve("opened.gz"),
                        "--decrypt",
                        folder.resolve(backup))
                .orFail();
        assertThat(plainCli.ok("verify", "opened.gz")).contains("is sound");
    }

    private void movesToTheInstalledPostgres() throws IOException {
        Path installed = Path.of(Files.readString(server.folder().resolve("lost/postgresql/home"))
                .strip());
        assertThat(cli.refused("move-database", "--to", "nowhere")).contains("no PostgreSQL");
        assertThat(cli.ok("move-database", "--to", installed.toString())).contains("every table compared");
        assertThat(server.data().resolve("postgresql").toFile().list())
                .anyMatch(name -> name.startsWith("cluster-17-"));
    }
}
