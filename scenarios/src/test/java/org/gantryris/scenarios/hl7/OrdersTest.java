package org.gantryris.scenarios.hl7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Messages.message;
import static org.gantryris.scenarios.Messages.segment;
import static org.gantryris.scenarios.Messages.unique;

import java.util.List;
import org.gantryris.common.Uids;
import org.gantryris.order.Priority;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.scenarios.Device;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** New, changed and cancelled orders. */
class OrdersTest extends ExamScenario {
    private final Exam exam = Exam.of("Order^Oona");

    private List<StepView> ofPatient() {
        return ofPatient(exam.patientId());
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
        String answer = accepted(message(type, exam.pid(), "ORC|NW|" + exam.placer(), "OBR|1|||CTHEAD")
                .replace("|HIS|", "|REPLIES|")
                .replace("2.5.1", version));
        StepView step = ofPatient().get(0);
        assertThat(answer)
                .contains(
                        "|" + response,
                        "|P|" + version,
                        "ORC|OK|" + exam.placer(),
                        step.procedure().accessionNumber());
        assertThat(List.of(step.procedure().code().meaning(), step.status(), step.modality(), step.minutes()))
                .containsExactly("Head CT", StepStatus.SCHEDULED, "CT", 15);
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
        accepted(message(
                "OMI^O23",
                exam.pid(),
                "ORC|NW|" + exam.placer(),
                segment("TQ1", 7, start),
                "OBR|1|||" + code,
                segment("IPC", 1, exam.accession(), 5, modality, 9, station)));
        assertThat(status(exam)).isEqualTo(status);
    }

    @Test
    void aMessageHoldsSeveralOrdersAndAnOrderSeveralRequests() {
        String other = unique("PL");
        accepted(message(
                "ORM^O01",
                exam.pid(),
                "ORC|NW|" + exam.placer(),
                "OBR|1|||CTHEAD",
                "OBR|2|||MRKNEE",
                "ORC|NW|" + other,
                "OBR|1|||CTHEAD"));
        accepted(message("ORM^O01", "ORC|CA|" + exam.placer()));
        assertThat(ofPatient())
                .extracting(StepView::procedure)
                .extracting(p -> p.placerNumber() + " " + p.code().value() + " " + p.status())
                .containsExactly(
                        other + " CTHEAD SCHEDULED",
                        exam.placer() + " MRKNEE CANCELLED",
                        exam.placer() + " CTHEAD CANCELLED");
    }

    @Test
    void requestsWithTheirOwnNumbersUnderOneOrcAreSeparateOrders() {
        String other = unique("PL");
        accepted(message(
                "ORM^O01", exam.pid(), "ORC|NW", "OBR|1|" + exam.placer() + "||CTHEAD", "OBR|2|" + other + "||MRKNEE"));
        accepted(message("ORM^O01", "ORC|CA|" + other));
        assertThat(ofPatient())
                .extracting(StepView::procedure)
                .extracting(p -> p.placerNumber() + " " + p.status())
                .containsExactly(other + " CANCELLED", exam.placer() + " SCHEDULED");
    }

    @Test
    void aChangeKeepsTheIdentifiers() {
        exam.placeOn(this);
        accepted(message(
                "ORM^O01",
                exam.pid(),
                "ORC|XO|" + exam.placer(),
                segment("OBR", 4, "XA1^Angiogram", 24, "XA", 27, "^^^204003040910^^S")));
        StepView step = step(exam);
        assertThat(List.of(
                        step.procedure().studyUid(),
                        step.procedure().code().meaning(),
                        step.procedure().priority(),
                        step.start(),
                        step.modality()))
                .containsExactly(exam.studyUid(), "Angiogram", Priority.STAT, local("2040-03-04T09:10"), "XA");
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
        exam.placeOn(this);
        accepted(message("ORM^O01", segment("ORC", 1, control, 2, exam.placer(), 5, reported)));
        assertThat(status(exam)).isEqualTo(status);
    }

    @Test
    void aCancelNeverErasesWhatWasDone() {
        String uid = Uids.next();
        Device scanner = device("CT1");
        scanner.create(uid, begun(exam.placeOn(this))).succeeded();
        accepted(exam.order("CA"));
        assertThat(status(exam)).isEqualTo("DISCONTINUED");
        scanner.set(uid, ended("COMPLETED", 2)).succeeded();
        assertThat(accepted(exam.order("CA").replace("|HIS|", "|REPLIES|"))).contains("ORC|UC|");
        assertThat(status(exam)).isEqualTo("COMPLETED");
        assertThat(performed(exam)).hasSize(1);
    }

    @Test
    void aSenderMayKeepValuesInFieldsOfItsOwn() {
        accepted(message(
                        "ORM^O01",
                        exam.pid(),
                        "ORC|NW|" + exam.placer(),
                        segment("OBR", 3, exam.accession(), 4, "X", 18, "OTHER", 24, "US"),
                        "ZOR|CT|CT 2|x^204005060700")
                .replace("|HIS|", "|ODD|"));
        StepView step = step(exam);
        assertThat(List.of(step.modality(), step.station(), step.start()))
                .containsExactly("CT", "CT2", local("2040-05-06T07:00"));
    }

    @Test
    void appointmentsFromElsewhereBookMoveAndCancel() {
        exam.placeOn(this, 4, "MRKNEE");
        String sch = segment("SCH", 2, unique("APP"), 26, exam.placer());
        accepted(message("SIU^S12", sch, exam.pid(), "AIS|1||MRKNEE|204201050900|||45|min", "AIG|1||MR1"));
        StepView booked = step(exam);
        assertThat(List.of(booked.status(), booked.station(), booked.start(), booked.end(), booked.reserved()))
                .containsExactly(
                        StepStatus.SCHEDULED, "MR1", local("2042-01-05T09:00"), local("2042-01-05T09:45"), true);
        accepted(message("SIU^S13", sch, exam.pid(), "AIS|1||MRKNEE|204201060900"));
        accepted(message("SIU^S14", sch, exam.pid(), "AIS|1||MRKNEE|204201060900|||20|min"));
        StepView moved = step(exam);
        assertThat(List.of(moved.station(), moved.start(), moved.end()))
                .containsExactly("MR1", local("2042-01-06T09:00"), local("2042-01-06T09:20"));
        accepted(message("SIU^S15", sch));
        assertThat(status(exam)).isEqualTo("ORDERED");
    }

    @ParameterizedTest
    @CsvSource({"S15, CANCELLED", "S26, NO_SHOW"})
    void anAppointmentWithoutAnOrderIsOne(String event, String status) {
        String sch = segment("SCH", 1, unique("APP"), 11, "^^^204202010800");
        accepted(message("SIU^S12", sch, exam.pid(), "AIS|1||CTHEAD"));
        assertThat(ofPatient())
                .singleElement()
                .extracting(StepView::status, StepView::start)
                .containsExactly(StepStatus.SCHEDULED, local("2042-02-01T08:00"));
        accepted(message("SIU^" + event, sch, exam.pid()));
        assertThat(ofPatient().get(0).procedure().status().name()).isEqualTo(status);
    }
}
