package org.gantryris.server.system.hl7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.server.system.Hospital.message;
import static org.gantryris.server.system.Hospital.segment;

import jakarta.json.JsonObject;
import java.util.List;
import org.gantryris.common.Uids;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Odil;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** New, changed and cancelled orders. */
@ExtendWith(SharedServer.class)
class OrdersIT {
    private final GantryServer server;
    private final Hospital hospital;
    private final Api api;
    private final Exam exam = Exam.of("Order^Oona");

    OrdersIT(GantryServer server) {
        this.server = server;
        hospital = new Hospital(server);
        api = new Api(server);
    }

    private List<JsonObject> ofPatient() {
        return api.list("procedures?patientId=" + exam.patientId());
    }

    @ParameterizedTest
    @CsvSource({
        "ORM^O01, 2.2, ORR^O02|",
        "ORM^O01, 2.3.1, ORR^O02^ORR_O02",
        "OMG^O19, 2.4, ORG^O20",
        "OMI^O23, 2.5.1, ORI^O24",
        "OMI^O23, 2.8, ORI^O24"
    })
    void theCatalogueCompletesABareOrderAndTheResponseTellsItsNumbers(String type, String version, String response) {
        String answer = hospital.accepted(message(type, exam.pid(), "ORC|NW|" + exam.placer(), "OBR|1|||CTHEAD")
                .replace("|HIS|", "|REPLIES|")
                .replace("2.5.1", version));
        JsonObject procedure = ofPatient().get(0);
        assertThat(answer)
                .contains(
                        "|" + response,
                        "|P|" + version,
                        "ORC|OK|" + exam.placer(),
                        procedure.getString("accessionNumber"));
        JsonObject step = procedure.getJsonArray("steps").getJsonObject(0);
        assertThat(List.of(
                        procedure.getString("description"),
                        step.getString("status"),
                        step.getString("modality"),
                        step.getInt("minutes")))
                .containsExactly("Head CT", "SCHEDULED", "CT", 15);
    }

    @ParameterizedTest
    @CsvSource({
        "MRKNEE, '', '', '', ORDERED",
        "MRKNEE, '', '', 20400101, ORDERED",
        "MRKNEE, '', MR1, 20400101, SCHEDULED",
        "NOVEL, '', '', '', ORDERED",
        "NOVEL, US, '', '', SCHEDULED"
    })
    void anOrderAwaitsBookingOnlyIfItMust(String code, String modality, String station, String start, String status) {
        hospital.accepted(message(
                "OMI^O23",
                exam.pid(),
                "ORC|NW|" + exam.placer(),
                segment("TQ1", 7, start),
                "OBR|1|||" + code,
                segment("IPC", 1, exam.accession(), 5, modality, 9, station)));
        assertThat(api.status(exam)).isEqualTo(status);
    }

    @Test
    void aMessageHoldsSeveralOrdersAndAnOrderSeveralRequests() {
        String other = Hospital.unique("PL");
        hospital.accepted(message(
                "ORM^O01",
                exam.pid(),
                "ORC|NW|" + exam.placer(),
                "OBR|1|||CTHEAD",
                "OBR|2|||MRKNEE",
                "ORC|NW|" + other,
                "OBR|1|||CTHEAD"));
        hospital.accepted(message("ORM^O01", "ORC|CA|" + exam.placer()));
        assertThat(ofPatient())
                .extracting(
                        p -> p.getString("placerOrderNumber") + " " + p.getString("code") + " " + p.getString("status"))
                .containsExactly(
                        other + " CTHEAD SCHEDULED",
                        exam.placer() + " MRKNEE CANCELLED",
                        exam.placer() + " CTHEAD CANCELLED");
    }

    @Test
    void requestsWithTheirOwnNumbersUnderOneOrcAreSeparateOrders() {
        String other = Hospital.unique("PL");
        hospital.accepted(message(
                "ORM^O01", exam.pid(), "ORC|NW", "OBR|1|" + exam.placer() + "||CTHEAD", "OBR|2|" + other + "||MRKNEE"));
        hospital.accepted(message("ORM^O01", "ORC|CA|" + other));
        assertThat(ofPatient())
                .extracting(p -> p.getString("placerOrderNumber") + " " + p.getString("status"))
                .containsExactly(other + " CANCELLED", exam.placer() + " SCHEDULED");
    }

    @Test
    void aChangeKeepsTheIdentifiers() {
        exam.placeOn(server);
        hospital.accepted(message(
                "ORM^O01",
                exam.pid(),
                "ORC|XO|" + exam.placer(),
                segment("OBR", 4, "XA1^Angiogram", 24, "XA", 27, "^^^204003040910^^S")));
        assertThat(api.procedure(exam).toString())
                .contains(exam.studyUid(), "Angiogram", "STAT", "2040-03-04T09:10:00+01:00", "\"XA\"");
        assertThat(ofPatient()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "CA, '', CANCELLED",
        "DC, '', CANCELLED",
        "SC, IP, STARTED",
        "SC, CM, COMPLETED",
        "SC, CA, CANCELLED",
        "SC, HD, ORDERED"
    })
    void theOrderNumberIsEnoughToChangeTheStatus(String control, String reported, String status) {
        exam.placeOn(server);
        hospital.accepted(message("ORM^O01", segment("ORC", 1, control, 2, exam.placer(), 5, reported)));
        assertThat(api.status(exam)).isEqualTo(status);
    }

    @Test
    void aCancelNeverErasesWhatWasDone() {
        String uid = Uids.next();
        Odil scanner = new Odil(server, "CT1");
        scanner.create(uid, exam.placeOn(server).begun()).succeeded();
        hospital.accepted(exam.order("CA"));
        assertThat(api.status(exam)).isEqualTo("DISCONTINUED");
        scanner.set(uid, Exam.ended("COMPLETED", 2)).succeeded();
        assertThat(hospital.accepted(exam.order("CA").replace("|HIS|", "|REPLIES|")))
                .contains("ORC|UC|");
        assertThat(api.status(exam)).isEqualTo("COMPLETED");
        assertThat(api.list("performed-steps?accession=" + exam.accession())).hasSize(1);
    }

    @Test
    void aSenderMayKeepValuesInFieldsOfItsOwn() {
        hospital.accepted(message(
                        "ORM^O01",
                        exam.pid(),
                        "ORC|NW|" + exam.placer(),
                        segment("OBR", 3, exam.accession(), 4, "X", 18, "OTHER", 24, "US"),
                        "ZOR|CT|CT 2|x^204005060700")
                .replace("|HIS|", "|ODD|"));
        JsonObject step = api.step(exam);
        assertThat(List.of(step.getString("modality"), step.getString("station"), step.getString("start")))
                .containsExactly("CT", "CT2", "2040-05-06T07:00:00+02:00");
    }

    @Test
    void appointmentsFromElsewhereBookMoveAndCancel() {
        exam.placeOn(server, 4, "MRKNEE");
        String sch = segment("SCH", 2, Hospital.unique("APP"), 26, exam.placer());
        hospital.accepted(message("SIU^S12", sch, exam.pid(), "AIS|1||MRKNEE|204201050900|||45|min", "AIG|1||MR1"));
        assertThat(api.step(exam).toString())
                .contains("SCHEDULED", "MR1", "2042-01-05T09:00", "2042-01-05T09:45", "\"reserved\":true");
        hospital.accepted(message("SIU^S13", sch, exam.pid(), "AIS|1||MRKNEE|204201060900"));
        hospital.accepted(message("SIU^S14", sch, exam.pid(), "AIS|1||MRKNEE|204201060900|||20|min"));
        assertThat(api.step(exam).toString()).contains("MR1", "2042-01-06T09:00", "2042-01-06T09:20");
        hospital.accepted(message("SIU^S15", sch));
        assertThat(api.status(exam)).isEqualTo("ORDERED");
    }

    @ParameterizedTest
    @CsvSource({"S15, CANCELLED", "S26, NO_SHOW"})
    void anAppointmentWithoutAnOrderIsOne(String event, String status) {
        String sch = segment("SCH", 1, Hospital.unique("APP"), 11, "^^^204202010800");
        hospital.accepted(message("SIU^S12", sch, exam.pid(), "AIS|1||CTHEAD"));
        assertThat(ofPatient()).singleElement().asString().contains("SCHEDULED", "2042-02-01T08:00");
        hospital.accepted(message("SIU^" + event, sch, exam.pid()));
        assertThat(ofPatient().get(0).getString("status")).isEqualTo(status);
    }
}
