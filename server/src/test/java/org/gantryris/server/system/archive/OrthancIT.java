package org.gantryris.server.system.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.gantryris.common.Uids;
import org.gantryris.scenarios.DoseReports;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.Oru;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Exams close themselves from a real archive, over both protocols. The server is its own, so that only these exams are due. */
class OrthancIT {
    private static GantryServer server;

    private final Api api = new Api(server);

    @TempDir
    private Path folder;

    @BeforeAll
    static void start() {
        server = new GantryServer("orthanc").withTestSite().start();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static void soon(org.awaitility.core.ThrowingRunnable assertion) {
        await().atMost(Duration.ofMinutes(1)).untilAsserted(assertion);
    }

    private void poll(Orthanc archive, String protocol, int quietSeconds) {
        String web = protocol.equals("QIDO-RS")
                ? ", 'url': 'http://127.0.0.1:%d/dicom-web', %s".formatted(archive.httpPort, Orthanc.LOGIN)
                : "";
        api.ok(
                "PUT",
                "set-up/dicomPeers/" + archive.aeTitle,
                "{'role': 'archive', 'host': '127.0.0.1', 'port': %d, 'poll': {'seconds': 1, 'quietSeconds': %d, 'dose': true%s}}"
                        .formatted(archive.dicomPort, quietSeconds, web));
    }

    private JsonObject images(Exam exam) {
        return api.ok(
                        "GET",
                        "images/"
                                + api.list("procedures?accession=" + exam.accession())
                                        .get(0)
                                        .getInt("id"),
                        null)
                .asJsonObject();
    }

    private JsonObject state() {
        return api.list("images/archives").get(0);
    }

    private void isFlagged(String kind, Exam exam) {
        soon(() -> assertThat(api.list("exceptions"))
                .anyMatch(open -> open.getString("kind").equals(kind)
                        && open.getString("reason").contains(exam.accession())));
    }

    @ParameterizedTest
    @ValueSource(strings = {"C-FIND", "QIDO-RS"})
    @Timeout(value = 4, unit = TimeUnit.MINUTES)
    void throughALateSeriesAnOutageAndAResultLimit(String protocol) throws IOException {
        Exam exam = Exam.of("Room^Rosa").placeOn(server);
        Exam ownUid = Exam.of("Own^Olga").placeOn(server);
        Exam stranger = Exam.of("Stranger^Sam");
        try (Orthanc archive = new Orthanc(folder, server.dicomPort())) {
            archive.start(0);
            archive.store(stranger, "CT");
            poll(archive, protocol, 3600);
            archive.store(exam, "CT dose");
            soon(() -> assertThat(images(exam).getInt("stored")).isOne());
            assertThat(api.status(exam)).isEqualTo("SCHEDULED");
            archive.store(exam, "CT");
            soon(() -> assertThat(api.status(exam)).isEqualTo("STARTED"));

            archive.close();
            soon(() -> assertThat(state().getBoolean("failing")).isTrue());
            poll(archive, protocol, 2);
            assertThat(api.status(exam)).isEqualTo("STARTED");
            assertThat(images(exam).getInt("stored")).isEqualTo(2);
            archive.start(0);
            soon(() -> assertThat(api.status(exam)).isEqualTo("COMPLETED"));

            new Hospital(server).accepted(Oru.of(exam, "F", Oru.text("Normal.")));
            archive.store(exam, "CT");
            isFlagged("IMAGES_AFTER_REPORT", exam);
            isFlagged("STUDY_WITHOUT_ORDER", stranger);
            Exam shared = Exam.of("Shared^Sue").placeOn(server);
            archive.store(shared, "CT");
            archive.store(new Exam("OTHER", "Roe^Rick", "", shared.accession(), shared.studyUid()), "CT");
            isFlagged("STUDY_OF_ANOTHER_PATIENT", shared);

            archive.close();
            archive.start(1);
            Exam asStored = new Exam(ownUid.patientId(), ownUid.name(), "", ownUid.accession(), Uids.next());
            List.of("SR", "SR", "SR", "CT").forEach(modality -> archive.store(asStored, modality));
            soon(() -> assertThat(api.status(ownUid)).isEqualTo("COMPLETED"));
            assertThat(images(ownUid).getJsonArray("studyUids").getString(0)).isEqualTo(asStored.studyUid());
            assertThat(images(ownUid).getInt("stored")).isEqualTo(4);
            assertThat(images(exam).getJsonArray("studies").getJsonObject(0).getJsonArray("series"))
                    .hasSize(3);
            api.ok("DELETE", "set-up/dicomPeers/" + archive.aeTitle, null);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"C-FIND", "QIDO-RS"})
    void onlyTheDoseReportsOfAnExamAreFetched(String protocol) throws IOException {
        Exam exam = Exam.of("Dose^Dan").placeOn(server);
        Exam stranger = Exam.of("Stranger^Sid");
        try (Orthanc archive = new Orthanc(folder, server.dicomPort())) {
            archive.start(0);
            archive.store(exam, "CT");
            archive.store(DoseReports.write(DoseReports.of(stranger, 5), folder));
            archive.store(DoseReports.write(DoseReports.of(exam, 10), folder));
            poll(archive, protocol, 3600);
            soon(() -> assertThat(dlps(exam)).containsExactly(10));
            archive.store(DoseReports.write(DoseReports.of(exam, 10, 20), folder));
            soon(() -> assertThat(dlps(exam)).containsExactly(30));
            assertThat(dlps(stranger)).isEmpty();
            api.ok("DELETE", "set-up/dicomPeers/" + archive.aeTitle, null);
        }
    }

    private List<Integer> dlps(Exam exam) {
        return api.list("doses?studyInstanceUid=" + exam.studyUid()).stream()
                .map(dose -> dose.getInt("dlpMGyCm"))
                .toList();
    }
}
