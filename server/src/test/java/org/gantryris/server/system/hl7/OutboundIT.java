package org.gantryris.server.system.hl7;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import java.util.Base64;
import java.util.List;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.Oru;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages as python-hl7 reads and answers them. Hl7FeedsTest has who is told what. */
@ExtendWith(SharedServer.class)
class OutboundIT {
    private final GantryServer server;
    private final Hospital hospital;
    private final Api api;
    private final Exam exam = Exam.of("Müller^Mia^^Jr^Dr");

    OutboundIT(GantryServer server) {
        this.server = server;
        hospital = new Hospital(server);
        api = new Api(server);
    }

    @Test
    void archivesFollowAnExamInTheirOwnVersion() {
        try (Peer old = new Peer(server, "'role':'archive','version':'2.3.1','characterSet':'8859/1'").listen();
                Peer recent = new Peer(server, "'role':'archive'").listen()) {
            exam.placeOn(server, 36, "20410203090000");
            hospital.accepted(exam.order("XO", 36, "20410203090000"));
            hospital.accepted(exam.order("XO", 36, "20410203100000"));
            perform("STARTED");
            perform("COMPLETED");
            hospital.accepted(Oru.of(exam, "F", Oru.text("A \\T\\ B~≥ 3 cm"), Oru.attachment(Oru.PDF)));
            hospital.accepted(Oru.of(exam, "C", Oru.text("Corrected")));
            List<Peer.Heard> orm = old.hasHeard(
                    exam.patientId(),
                    "ORM^O01 NW SC",
                    "ORM^O01 XO SC",
                    "ORM^O01 XO CM",
                    "ORU^R01 RE F",
                    "ORU^R01 RE C");
            assertThat(orm.get(0)
                            .get(
                                    "MSH-5", "MSH-12", "MSH-18", "PID-3", "PID-5", "ORC-2", "ORC-7.4", "OBR-18",
                                    "OBR-24", "OBR-44", "ZDS-1.1"))
                    .containsExactly(
                            old.name,
                            "2.3.1",
                            "8859/1",
                            exam.patientId() + "^^^HOSP",
                            exam.name(),
                            exam.placer(),
                            "20410203090000",
                            exam.accession(),
                            "CT",
                            "CTHEAD^Head CT^L",
                            exam.studyUid());
            assertThat(orm.get(3).all("OBX-5.1")).containsExactly(exam.studyUid(), "A & B", "≥ 3 cm", "");
            assertThat(orm.get(3).all("OBX-5.5"))
                    .last()
                    .isEqualTo(Base64.getEncoder().encodeToString(Oru.PDF.getBytes(UTF_8)));
            assertThat(orm.get(3).get("MSH-18", "OBR-32")).containsExactly("UNICODE UTF-8", "7&Reader&Rita");
            List<Peer.Heard> omi = recent.hasHeard(
                    exam.patientId(),
                    "OMI^O23 NW SC",
                    "OMI^O23 XO SC",
                    "OMI^O23 XO CM",
                    "ORU^R01 RE F",
                    "ORU^R01 RE C");
            assertThat(omi.get(1).get("MSH-12", "TQ1-7", "IPC-1", "IPC-3", "IPC-4", "IPC-5"))
                    .containsExactly(
                            "2.5.1",
                            "20410203100000",
                            exam.accession(),
                            exam.studyUid(),
                            orm.get(0).get("OBR-20"),
                            "CT");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"number", "commit-then-number", "accept"})
    void theHisNumbersAnOrderAndHearsOfItsAppointment(String rule) {
        try (Peer his = new Peer(server, "'role':'his'").listen()) {
            his.answer("*", rule);
            hospital.accepted(Hospital.message("ADT^A28", exam.pid()));
            JsonObject order = api.ok(
                            "POST",
                            "procedures",
                            "{'patient':%d,'code':'MRKNEE'}"
                                    .formatted(api.list("patients?q=" + exam.patientId())
                                            .get(0)
                                            .getInt("id")))
                    .asJsonObject();
            String accession = order.getString("accessionNumber");
            assertThat(his.hasHeard(exam.patientId(), "OMG^O19 SN HD").get(0).get("ORC-2", "ORC-3"))
                    .containsExactly("", accession);
            if (rule.equals("accept")) {
                hospital.accepted(
                        his.own(Hospital.message("ORG^O20", "MSA|AA|1", "ORC|NA|H" + accession + "^HIS|" + accession)));
                assertThat(hospital.send(his.own(Hospital.message("ORM^O01", "ORC|NA|OTHER|" + accession))))
                        .contains("MSA|AE|", "already");
            }
            String booking =
                    "steps/" + order.getJsonArray("steps").getJsonObject(0).getInt("id") + "/booking";
            api.ok("PUT", booking, "{'station':'MR1','start':'2043-02-03T09:00:00+01:00'}");
            api.ok("PUT", booking, "{'station':'MR1','start':'2043-02-03T11:00:00+01:00'}");
            api.ok("POST", "procedures/" + order.getInt("id") + "/cancellation", "{'reason':'Recovered'}");
            List<Peer.Heard> heard = his.hasHeard(
                    exam.patientId(),
                    "OMG^O19 SN HD",
                    "OMG^O19 SC SC",
                    "SIU^S12",
                    "SIU^S13",
                    "OMG^O19 OC CA",
                    "SIU^S15");
            assertThat(heard.get(3).get("SCH-2", "SCH-26", "AIS-4", "AIS-7", "AIG-3.1"))
                    .containsExactly(
                            heard.get(2).get("SCH-2"), "H" + accession + "^HIS", "20430203110000", "30", "MR1");
            assertThat(heard.get(4).get("ORC-2")).isEqualTo("H" + accession + "^HIS");
        }
    }

    @Test
    void understandsEnhancedAcknowledgements() {
        try (Peer archive = new Peer(server, "'role':'archive'").listen()) {
            archive.answer("*", "commit-then-error");
            exam.placeOn(server);
            archive.hasQueued("PARKED");
            archive.answer("*", "commit");
            archive.retry();
            archive.hasHeard(exam.patientId(), "OMI^O23 NW SC", "OMI^O23 NW SC");
        }
    }

    private void perform(String status) {
        api.ok("PUT", "steps/" + api.step(exam).getInt("id") + "/status", "{'status':'" + status + "'}");
    }

    @Test
    void aMessageThatIsPutOffAgainAndAgainHoldsBackOnlyItsPatient() {
        try (Peer archive = new Peer(server, "'role':'archive'").listen()) {
            archive.answer(exam.patientId(), "busy");
            exam.placeOn(server);
            Exam other = Exam.of("Next^Nora").placeOn(server);
            Peer.soon(() -> assertThat(archive.heard(other.patientId())).hasSize(1));
            archive.hasQueued("PARKED");

            archive.answer(exam.patientId(), "accept");
            Peer.soon(() -> assertThat(archive.queued()).isEmpty());
        }
    }
}
