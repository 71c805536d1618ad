package org.gantryris.scenarios.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Messages.message;
import static org.gantryris.scenarios.Messages.pid;
import static org.gantryris.scenarios.Messages.unique;

import java.util.Base64;
import java.util.List;
import org.gantryris.common.Details;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Replay;
import org.gantryris.order.OrderEntry;
import org.gantryris.order.Priority;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientViews;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.scenarios.Oru;
import org.gantryris.schedule.Bookings;
import org.gantryris.site.file.Section;
import org.junit.jupiter.api.Test;

/** What archives and the HIS are told in HL7. */
class Hl7FeedsTest extends ExamScenario {
    private final Exam exam = Exam.of("Müller^Mia^^Jr^Dr");

    /** The keys are those of its entry. */
    private Hl7Peer peer(String keys) {
        String name = unique("PEER");
        setUp(Section.HL7_DESTINATIONS, "{'name':'%s','host':'127.0.0.1','port':2575,%s}".formatted(name, keys));
        return new Hl7Peer(name, sql);
    }

    @Test
    void archivesFollowAnExamInTheirOwnVersion() {
        Hl7Peer old = peer("'role':'archive','version':'2.3.1','characterSet':'8859/1'");
        Hl7Peer recent = peer("'role':'archive'");
        exam.placeOn(this, 36, "20410203090000");
        accepted(exam.order("XO", 36, "20410203090000"));
        accepted(exam.order("XO", 36, "20410203100000"));
        perform(exam, StepStatus.STARTED);
        perform(exam, StepStatus.COMPLETED);
        accepted(Oru.of(exam, "F", Oru.text("A \\T\\ B~≥ 3 cm"), Oru.attachment(Oru.PDF)));
        accepted(Oru.of(exam, "C", Oru.text("Corrected")));
        List<Hl7Peer.Heard> orm = old.hasHeard(
                exam.patientId(), "ORM^O01 NW SC", "ORM^O01 XO SC", "ORM^O01 XO CM", "ORU^R01 RE F", "ORU^R01 RE C");
        assertThat(orm.get(0)
                        .get(
                                "MSH-5", "MSH-12", "MSH-18", "PID-3", "PID-5", "ORC-2", "ORC-7.4", "OBR-18", "OBR-24",
                                "OBR-44", "ZDS-1.1"))
                .containsExactly(
                        old.name(),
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
        assertThat(orm.get(3).all("OBX-5.1")).containsExactly(exam.studyUid(), "A \\T\\ B", "≥ 3 cm", "");
        assertThat(orm.get(3).all("OBX-5.5"))
                .last()
                .isEqualTo(Base64.getEncoder().encodeToString(Oru.PDF.getBytes(UTF_8)));
        assertThat(orm.get(3).get("MSH-18", "OBR-32")).containsExactly("UNICODE UTF-8", "7&Reader&Rita");
        List<Hl7Peer.Heard> omi = recent.hasHeard(
                exam.patientId(), "OMI^O23 NW SC", "OMI^O23 XO SC", "OMI^O23 XO CM", "ORU^R01 RE F", "ORU^R01 RE C");
        assertThat(omi.get(1).get("MSH-12", "TQ1-7", "IPC-1", "IPC-3", "IPC-4", "IPC-5"))
                .containsExactly(
                        "2.5.1",
                        "20410203100000",
                        exam.accession(),
                        exam.studyUid(),
                        orm.get(0).get("OBR-20"),
                        "CT");
    }

    @Test
    void archivesHearOfCancelsAndOfPatients() {
        String survivor = unique("P");
        String renamed = unique("P");
        Hl7Peer archive = peer("'role':'archive'");
        accepted(exam.placeOn(this).order("CA"));
        accepted(exam.another().placeOn(this, 4, "MRKNEE").order("CA"));
        accepted(message("ADT^A08", pid(exam.patientId(), "Married^Mia", "\"\"")));
        accepted(message("ADT^A02", "PID|1||" + exam.patientId(), "PV1|1|I|W2^7"));
        List<Hl7Peer.Heard> heard =
                archive.hasHeard(exam.patientId(), "OMI^O23 NW SC", "OMI^O23 CA CA", "ADT^A08", "ADT^A02");
        assertThat(heard.get(2).get("PID-5", "PID-7")).containsExactly("Married^Mia", "\"\"");
        assertThat(heard.get(3).get("PV1-3")).isEqualTo("W2^7");
        accepted(message("ADT^A28", pid(survivor, "Married^Mia", Exam.BORN)));
        accepted(message("ADT^A40", "PID|1||" + survivor, "MRG|" + exam.patientId()));
        accepted(message("ADT^A47", "PID|1||" + renamed, "MRG|" + survivor));
        assertThat(archive.hasHeard(survivor, "ADT^A40").get(0).get("MRG-1.1")).isEqualTo(exam.patientId());
        assertThat(archive.hasHeard(renamed, "ADT^A47").get(0).get("MRG-1.1")).isEqualTo(survivor);
    }

    @Test
    void theHisHearsOfProgressButNotItsOwnMessages() {
        Hl7Peer his = peer("'version':'2.3.1','facility':'MAIN'");
        String early = his.own(Oru.of(exam, "P", Oru.text("Its own")));
        send(early);
        accepted(his.own(exam.order("NW")));
        accepted(his.own(exam.order("XO", 13, "Headache")));
        assertThat(bean(Replay.class)
                        .applyAgain(logged(early).id(), Replay.Trusted.NEITHER)
                        .kind())
                .isEqualTo(Outcome.Kind.APPLIED);
        perform(exam, StepStatus.STARTED);
        perform(exam, StepStatus.COMPLETED);
        accepted(his.own(Oru.of(exam, "F", Oru.text("From another facility"))).replace("|MAIN|", "|BRANCH|"));
        List<Hl7Peer.Heard> heard = his.hasHeard(exam.patientId(), "ORM^O01 SC IP", "ORM^O01 SC CM", "ORU^R01 RE F");
        assertThat(heard.get(0).get("MSH-6", "ORC-2", "ORC-3"))
                .containsExactly("MAIN", exam.placer(), exam.accession());
    }

    @Test
    void theHisNumbersAnOrderAndHearsOfItsAppointment() {
        Hl7Peer his = peer("'role':'his'");
        accepted(message("ADT^A28", exam.pid()));
        long patient =
                bean(PatientViews.class).search(exam.patientId(), ALL).get(0).id();
        long procedure = bean(OrderEntry.class).enter(patient, "MRKNEE", Priority.ROUTINE, Details.NONE);
        StepView step = bean(StepViews.class).procedure(procedure).get(0);
        String accession = step.procedure().accessionNumber();
        assertThat(his.hasHeard(exam.patientId(), "OMG^O19 SN HD").get(0).get("ORC-2", "ORC-3"))
                .containsExactly("", accession);

        accepted(his.own(message("ORG^O20", "MSA|AA|1", "ORC|NA|H" + accession + "^HIS|" + accession)));
        assertThat(send(his.own(message("ORM^O01", "ORC|NA|OTHER|" + accession))))
                .contains("MSA|AE|", "already");
        Bookings bookings = bean(Bookings.class);
        bookings.book(step.id(), null, "MR1", local("2043-02-03T09:00"), null);
        bookings.book(step.id(), null, "MR1", local("2043-02-03T11:00"), null);
        bookings.cancel(procedure, "Recovered");

        List<Hl7Peer.Heard> heard = his.hasHeard(
                exam.patientId(), "OMG^O19 SN HD", "OMG^O19 SC SC", "SIU^S12", "SIU^S13", "OMG^O19 OC CA", "SIU^S15");
        assertThat(heard.get(3).get("SCH-2", "SCH-26", "AIS-4", "AIS-7", "AIG-3.1"))
                .containsExactly(heard.get(2).get("SCH-2"), "H" + accession + "^HIS", "20430203110000", "30", "MR1");
        assertThat(heard.get(4).get("ORC-2")).isEqualTo("H" + accession + "^HIS");
    }
}
