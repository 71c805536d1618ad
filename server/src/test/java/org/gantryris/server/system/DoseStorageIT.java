package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.scenarios.DoseReports;
import org.gantryris.scenarios.Exam;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Dose reports from DCMTK's storescu, and from the import command. */
@ExtendWith(SharedServer.class)
class DoseStorageIT {
    private final GantryServer server;
    private final Api api;
    private final Exam exam;

    @TempDir
    private Path folder;

    DoseStorageIT(GantryServer server) {
        this.server = server;
        api = new Api(server);
        exam = Exam.of("Dose^Dora").placeOn(server);
    }

    private OutsideProgram.Result store(DataSet report, String syntax) throws IOException {
        return OutsideProgram.named("storescu")
                .run(
                        "-v",
                        "--required",
                        syntax,
                        "-aet",
                        "CT1",
                        "-aec",
                        "GANTRY",
                        "127.0.0.1",
                        server.dicomPort(),
                        DoseReports.write(report, folder));
    }

    private List<JsonObject> doses() {
        return api.list("doses?procedure=" + api.procedure(exam).getInt("id"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-xi", "-xe"})
    void aReportIsTakenAndGivenBackAsAFile(String syntax) throws Exception {
        store(DoseReports.of(exam, 12, 500), syntax).orFail();
        JsonObject dose = doses().get(0);
        assertThat(List.of(dose.getInt("events"), dose.getInt("dlpMGyCm"))).containsExactly(2, 512);
        byte[] file = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(server.uri("/api/v1/dose-reports/"
                                        + dose.getJsonArray("reports").getInt(0) + "/file"))
                                .header("Authorization", api.authorization())
                                .build(),
                        HttpResponse.BodyHandlers.ofByteArray())
                .body();
        assertThat(OutsideProgram.named("dcmdump")
                        .run(Files.write(folder.resolve("back.dcm"), file))
                        .orFail())
                .contains(exam.studyUid());
    }

    @Test
    void aReportMayBeLargerThanOtherDataSetsButNotOverItsLimit() throws IOException {
        assertThat(store(DoseReports.of(exam, 1).setBytes(0x00091001, Vr.OB, new byte[17 << 20]), "-xe")
                        .output())
                .contains("OutOfResources");
        store(
                        DoseReports.of(exam, IntStream.rangeClosed(1, 5000).toArray())
                                .setBytes(0x00091001, Vr.OB, new byte[10 << 20]),
                        "-xe")
                .orFail();
        assertThat(doses()).extracting(dose -> dose.getInt("events")).containsExactly(5000);
    }

    @Test
    void noImageIsTaken() throws IOException {
        assertThat(store(DoseReports.of(exam, 1).setString(Tag.SOP_CLASS_UID, "1.2.840.10008.5.1.4.1.1.2"), "-xe")
                        .exitCode())
                .isNotZero();
        assertThat(doses()).isEmpty();
    }

    @Test
    void aFolderIsImportedAndOtherFilesArePassedOver() throws IOException {
        Path reports = Files.createDirectories(folder.resolve("old/2030"));
        DoseReports.write(DoseReports.of(exam, 10), reports);
        DoseReports.write(DoseReports.of(exam, 20), reports);
        Files.writeString(reports.resolve("notes.txt"), "Not DICOM");
        assertThat(new Cli(folder)
                        .ok("dose", "import", "--calling", "CT1", "--port", String.valueOf(server.dicomPort()), "old"))
                .contains("2/2 ", "Taken: 2. Failed: 0. No dose reports: 1.");
        assertThat(doses()).extracting(dose -> dose.getInt("dlpMGyCm")).containsExactly(30);
    }
}
