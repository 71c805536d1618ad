package org.gantryris.server.system.hl7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.server.system.Hospital.message;
import static org.gantryris.server.system.Hospital.segment;

import jakarta.json.JsonObject;
import java.util.List;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Orders from MLLP to JSON. OrdersTest has the rules. */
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

    @Test
    void theCatalogueCompletesABareOrderAndTheResponseTellsItsNumbers() {
        String answer = hospital.accepted(message("OMI^O23", exam.pid(), "ORC|NW|" + exam.placer(), "OBR|1|||CTHEAD")
                .replace("|HIS|", "|REPLIES|"));
        JsonObject procedure = ofPatient().get(0);
        assertThat(answer)
                .contains("|ORI^O24", "|P|2.5.1", "ORC|OK|" + exam.placer(), procedure.getString("accessionNumber"));
        JsonObject step = procedure.getJsonArray("steps").getJsonObject(0);
        assertThat(List.of(
                        procedure.getString("description"),
                        step.getString("status"),
                        step.getString("modality"),
                        step.getInt("minutes")))
                .containsExactly("Head CT", "SCHEDULED", "CT", 15);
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
}
