package org.gantryris.server.system.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.platform.FreePorts;
import org.gantryris.server.platform.Ports;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Orthanc is the archive, and DCMTK's storescp the workstation. */
@ExtendWith(SharedServer.class)
class PrefetchIT {
    private final GantryServer server;
    private final Api api;
    private final String archive = Hospital.unique("ORTHANC");
    private final Exam exam = Exam.of("Prior^Pia");
    private final int offset = FreePorts.offset();
    private final int httpPort = Ports.WEB + offset;
    private final int archivePort = FreePorts.DICOM + offset;
    private final int workstationPort = FreePorts.HL7 + offset;

    @TempDir
    private Path folder;

    @AutoClose
    private OutsideProgram.Running orthanc;

    PrefetchIT(GantryServer server) {
        this.server = server;
        api = new Api(server);
    }

    @BeforeEach
    void startOrthanc() throws IOException {
        OutsideProgram program = OutsideProgram.named("Orthanc");
        orthanc = program.start(Files.writeString(folder.resolve("orthanc.json"), """
 {"StorageDirectory": "%s", "IndexDirectory": "%<s", "HttpPort": %d, "RemoteAccessAllowed": false,
  "DicomAet": "%s", "DicomPort": %d, "DicomCheckModalityHost": true, "DicomAlwaysAllowStore": false,
  "DicomModalities": {"ris": ["GANTRY", "127.0.0.1", %d], "station": ["READING", "127.0.0.1", %d]}}""".formatted(
                        folder.resolve("store"), httpPort, archive, archivePort, server.dicomPort(), workstationPort)));
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(orthanc.output()).contains("Orthanc has started"));
    }

    @AfterEach
    void leaveTheSetUp() {
        api.call("DELETE", "queues/Prefetch/" + archive, null);
        api.call("DELETE", "set-up/dicomPeers/" + archive, null);
    }

    private void prefetchTo(String destination) {
        api.ok(
                "PUT",
                "set-up/dicomPeers/" + archive,
                "{'role': 'archive', 'host': '127.0.0.1', 'port': %d, 'prefetch': {'to': '%s', 'studies': 2}}"
                        .formatted(archivePort, destination));
    }

    private String store(String patientId, String born, String date, String studyUid) throws Exception {
        HttpResponse<String> created =
                server.send(HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + httpPort + "/tools/create-dicom"))
                        .POST(HttpRequest.BodyPublishers.ofString("""
 {"Force": true, "Tags": {"PatientID": "%s", "PatientBirthDate": "%s", "StudyDate": "%s",
  "StudyInstanceUID": "%s", "SOPInstanceUID": "%<s.1", "SOPClassUID": "1.2.840.10008.5.1.4.1.1.7"}}""".formatted(patientId, born, date, studyUid))));
        assertThat(created.statusCode()).as(created.body()).isEqualTo(200);
        return "SC." + studyUid + ".1";
    }

    @Test
    void thePatientsNewestEarlierStudiesReachTheWorkstation() throws Exception {
        String newest = store(exam.patientId(), Exam.BORN, "20240101", Uids.next());
        store(exam.patientId(), Exam.BORN, "20100101", Uids.next());
        String second = store(exam.patientId(), Exam.BORN, "20200101", Uids.next());
        store(exam.patientId(), Exam.BORN, "20260101", exam.studyUid());
        store(exam.patientId(), "19990909", "20250101", Uids.next());
        store(Hospital.unique("P"), Exam.BORN, "20250101", Uids.next());
        Path received = Files.createDirectory(folder.resolve("received"));
        try (OutsideProgram.Running workstation =
                OutsideProgram.named("storescp").start("-od", received, workstationPort)) {
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> OutsideProgram.named("echoscu")
                                    .run("127.0.0.1", workstationPort)
                                    .exitCode()
                            == 0);
            prefetchTo("READING");
            exam.placeOn(server);
            await().atMost(Duration.ofSeconds(40))
                    .untilAsserted(() -> assertThat(api.list("queues/Prefetch/" + archive))
                            .as(orthanc.output())
                            .isEmpty());
            assertThat(received.toFile().list()).as(workstation.output()).containsExactlyInAnyOrder(newest, second);
        }
    }

    @Test
    void aDestinationThatTheArchiveDoesNotKnowIsParkedWithTheReason() throws Exception {
        store(exam.patientId(), Exam.BORN, "20240101", Uids.next());
        prefetchTo("NOWHERE");
        exam.placeOn(server);
        await().atMost(Duration.ofSeconds(40))
                .untilAsserted(() -> assertThat(api.list("queues/Prefetch/" + archive))
                        .singleElement()
                        .satisfies(message ->
                                assertThat(message.getString("refusal")).contains("C-MOVE to NOWHERE", "status")));
    }
}
