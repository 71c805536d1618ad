package org.gantryris.server.system.archive;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.Association;
import org.gantryris.dicom.wire.net.Destination;
import org.gantryris.dicom.wire.net.DicomClient;
import org.gantryris.dicom.wire.net.DicomServer;
import org.gantryris.dicom.wire.net.Proposal;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.dicom.wire.net.Settings;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Odil;
import org.gantryris.server.system.SharedServer;
import org.gantryris.server.system.Sql;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** N-EVENT-REPORT and N-GET, with Odil as the archive. */
@ExtendWith(SharedServer.class)
class ArchiveEventsIT {
    private static final String[] NEW_ORDER = {"patient 1", "visit 1", "study 1", "study 2"};
    private final GantryServer server;
    private final Api api;
    private final Hospital hospital;
    private final Exam exam = Exam.of("Dynamo^Dora");

    @AutoClose
    private OdilArchive archive;

    ArchiveEventsIT(GantryServer server) {
        this.server = server;
        api = new Api(server);
        hospital = new Hospital(server);
    }

    private void start(String classPrefix) {
        archive = new OdilArchive(server, classPrefix);
    }

    private void setStatus(String status) {
        api.ok("PUT", "steps/" + api.step(exam).getInt("id") + "/status", "{'status': '%s'}".formatted(status));
    }

    private void sign(String text, String status) {
        String report = "reports/" + api.procedure(exam).getInt("id");
        int revision = api.ok("PUT", report + "/draft", "{'text': '%s'}".formatted(text))
                .asJsonObject()
                .getInt("revision");
        api.ok("POST", report + "/versions", "{'revision': %d, 'status': '%s'}".formatted(revision, status));
    }

    private void visitEvent(String event, String number, String location) {
        hospital.accepted(
                Hospital.message("ADT^" + event, exam.pid(), Hospital.segment("PV1", 2, "I", 3, location, 19, number)));
    }

    private void findsTheStudy(String status, String... kinds) {
        assertThat(archive.hears(kinds)).allSatisfy(event -> {
            assertThat(event.uid()).isEqualTo(exam.studyUid());
            assertThat(event.worklist())
                    .extracting(
                            found -> found.getString(Tag.ACCESSION_NUMBER) + " " + found.getString(Tag.STUDY_STATUS_ID))
                    .containsExactly(exam.accession() + " " + status);
        });
    }

    @Test
    void syngoDynamicsFindsTheStudyAfterEachEventOfAnExam() {
        start(OdilArchive.ANY_CLASS);
        archive.setUp("['study-events']", "").rules("{'query': true}");
        exam.placeOn(server);
        findsTheStudy("SCHEDULED", "study 1", "study 2");
        hospital.accepted(exam.order("XO", 13, "Headache"));
        findsTheStudy("SCHEDULED", "study 9");
        setStatus("ARRIVED");
        findsTheStudy("ARRIVED", "study 3");
        Odil scanner = new Odil(server, "CT1");
        String uid = Uids.next();
        scanner.create(uid, exam.begun()).succeeded();
        findsTheStudy("STARTED", "study 4");
        DataSet ended = Exam.ended("COMPLETED", 2);
        scanner.set(uid, ended).succeeded();
        findsTheStudy("COMPLETED", "study 5");
        DataSet series = ended.getItem(Tag.PERFORMED_SERIES_SEQUENCE);
        for (DataSet image : series.getSequence(Tag.REFERENCED_IMAGE_SEQUENCE)) {
            archive.hasHeardNothingElse();
            new Odil(server, archive.aeTitle)
                    .create(
                            Uid.INSTANCE_AVAILABILITY_NOTIFICATION,
                            Uids.next(),
                            new DataSet()
                                    .setString(Tag.STUDY_INSTANCE_UID, exam.studyUid())
                                    .addItem(
                                            Tag.REFERENCED_SERIES_SEQUENCE,
                                            new DataSet()
                                                    .put(series.get(Tag.SERIES_INSTANCE_UID))
                                                    .addItem(
                                                            Tag.REFERENCED_SOP_SEQUENCE,
                                                            image.setString(Tag.INSTANCE_AVAILABILITY, "ONLINE"))))
                    .succeeded();
        }
        findsTheStudy("COMPLETED", "study 6");
        sign("Normal.", "APPROVED");
        findsTheStudy("READ", "study 7");
        archive.hasHeardNothingElse();
    }

    @Test
    void aCancelledStudyIsDeletedAndARevivedOneCreatedAgain() {
        start(OdilArchive.ANY_CLASS);
        exam.placeOn(server);
        archive.hears(NEW_ORDER);
        hospital.accepted(exam.order("CA"));
        archive.hears("study 8");
        exam.placeOn(server);
        archive.hears("study 1", "study 2");
        archive.hasHeardNothingElse();
    }

    @Test
    void aMergeGivesTheStudiesOfBothRecordsTheSurvivorsIdentity() {
        start(OdilArchive.ANY_CLASS);
        exam.placeOn(server);
        Exam unknown = Exam.of("Unknown^Woman").placeOn(server);
        String survivor = archive.hears(NEW_ORDER).get(0).uid();
        String retired = archive.hears(NEW_ORDER).get(0).uid();
        hospital.accepted(Hospital.message("ADT^A40", exam.pid(), "MRG|" + unknown.patientId()));
        List<OdilArchive.Heard> heard = archive.hears("patient 3", "patient 3", "patient 2");
        assertThat(heard).extracting(OdilArchive.Heard::uid).containsExactly(survivor, retired, retired);
        assertThat(heard.get(0).references(Tag.REFERENCED_STUDY_SEQUENCE))
                .containsExactly(exam.studyUid(), unknown.studyUid());
        assertThat(heard.get(1).data().contains(Tag.REFERENCED_STUDY_SEQUENCE)).isFalse();
        assertThat(heard.subList(0, 2))
                .allSatisfy(event -> assertThat(Stream.of(Tag.PATIENT_ID, Tag.PATIENT_NAME, Tag.OTHER_PATIENT_IDS)
                                .map(event::text))
                        .containsExactly(exam.patientId(), exam.name(), unknown.patientId()));
        assertThat(new Odil(server, archive.aeTitle)
                        .get(Uid.DETACHED_PATIENT_MANAGEMENT, retired)
                        .succeeded()
                        .data()
                        .getString(Tag.PATIENT_ID))
                .isEqualTo(exam.patientId());
        String newId = Hospital.unique("P");
        hospital.accepted(
                Hospital.message("ADT^A47", Hospital.pid(newId, exam.name(), Exam.BORN), "MRG|" + exam.patientId()));
        assertThat(archive.hears("patient 3").get(0).text(Tag.PATIENT_ID)).isEqualTo(newId);
        archive.hasHeardNothingElse();
    }

    @Test
    void aStayIsToldFromPlanToDischargeAndATransferNamesThePatientAndTheStudies() {
        start(OdilArchive.ANY_CLASS);
        exam.placeOn(server);
        String patient = archive.hears(NEW_ORDER).get(0).uid();
        String number = Hospital.unique("V");
        visitEvent("A05", number, "W1");
        archive.hears("visit 1", "visit 2");
        visitEvent("A01", number, "W1");
        archive.hears("visit 3");
        visitEvent("A02", number, "ICU");
        OdilArchive.Heard transfer = archive.hears("visit 4").get(0);
        assertThat(transfer.text(Tag.CURRENT_PATIENT_LOCATION)).isEqualTo("ICU");
        assertThat(transfer.references(Tag.REFERENCED_PATIENT_SEQUENCE)).containsExactly(patient);
        assertThat(transfer.references(Tag.REFERENCED_STUDY_SEQUENCE)).containsExactly(exam.studyUid());
        visitEvent("A03", number, "ICU");
        assertThat(archive.hears("visit 5").get(0).text(Tag.DISCHARGE_DATE)).hasSize(8);
        visitEvent("A13", number, "ICU");
        archive.hears("visit 7");
        visitEvent("A11", number, "ICU");
        archive.hears("visit 6");
        archive.hasHeardNothingElse();
    }

    @Test
    void aReportIsToldInEachVersionAndNeverCutInSilence() {
        start(OdilArchive.ANY_CLASS);
        archive.setUp("['report-events']", "");
        exam.placeOn(server);
        setStatus("COMPLETED");
        sign("Probably normal.", "PRELIMINARY");
        OdilArchive.Heard first =
                archive.hears("report 1", "report 2", "report 3").get(2);
        assertThat(first.text(Tag.INTERPRETATION_STATUS_ID)).isEqualTo("TRANSCRIBED");
        assertThat(first.references(Tag.REFERENCED_STUDY_SEQUENCE)).containsExactly(exam.studyUid());
        sign("Very probably normal.", "PRELIMINARY");
        archive.hears("report 6");
        sign("Normal.", "APPROVED");
        OdilArchive.Heard approved = archive.hears("report 4").get(0);
        assertThat(approved.uid()).isEqualTo(first.uid());
        assertThat(approved.text(Tag.INTERPRETATION_DIAGNOSIS_DESCRIPTION)).isEqualTo("Normal.");
        assertThat(approved.data()
                        .getItem(Tag.INTERPRETATION_APPROVER_SEQUENCE)
                        .getString(Tag.INTERPRETATION_APPROVAL_DATE))
                .hasSize(8);
        String longText = "Not normal. ".repeat(200).strip();
        sign(longText, "APPROVED");
        OdilArchive.Heard amended = archive.hears("report 6", "report 4").get(1);
        assertThat(amended.text(Tag.INTERPRETATION_TYPE_ID)).isEqualTo("AMENDMENT");
        assertThat(amended.text(Tag.INTERPRETATION_DIAGNOSIS_DESCRIPTION)).isEqualTo(longText);
        assertThat(amended.text(Tag.INTERPRETATION_TEXT)).hasSize(1024).contains("is cut here");
        Odil reader = new Odil(server, archive.aeTitle);
        assertThat(reader.get(Uid.DETACHED_INTERPRETATION_MANAGEMENT, first.uid())
                        .succeeded()
                        .data())
                .isEqualTo(amended.data());
        assertThat(reader.get(
                                Uid.DETACHED_RESULTS_MANAGEMENT,
                                first.references(Tag.REFERENCED_RESULTS_SEQUENCE)
                                        .get(0))
                        .succeeded()
                        .data()
                        .getItem(Tag.REFERENCED_INTERPRETATION_SEQUENCE)
                        .getString(Tag.REFERENCED_SOP_INSTANCE_UID))
                .isEqualTo(first.uid());
    }

    @Test
    void aPeerWithOnlyTheMitraClassesGetsThoseAndWhatItHasNoClassForIsParked() {
        start(OdilArchive.MITRA_ONLY);
        exam.placeOn(server);
        archive.hears(
                "1.2.840.113532.3500.10 1",
                "1.2.840.113532.3500.11 1",
                "1.2.840.113532.3500.13 1",
                "1.2.840.113532.3500.13 2");
        archive.setUp("['mpps']", "");
        new Odil(server, "CT1").create(Uids.next(), exam.begun()).succeeded();
        assertThat(archive.awaitQueue("PARKED").get(0).getString("refusal"))
                .contains("does not accept SOP class " + Uid.MODALITY_PERFORMED_PROCEDURE_STEP);
    }

    @Test
    void eachObjectAnswersNGetWithWhatItsEventHeld() throws Exception {
        start(OdilArchive.ANY_CLASS);
        exam.placeOn(server);
        Odil reader = new Odil(server, archive.aeTitle);
        List<OdilArchive.Heard> heard = archive.hears(NEW_ORDER);
        assertThat(heard)
                .allSatisfy(event -> assertThat(reader.get(event.sopClass(), event.uid())
                                .succeeded()
                                .data())
                        .isEqualTo(event.data()));
        assertThat(heard.get(3).references(Tag.REFERENCED_PATIENT_SEQUENCE))
                .containsExactly(heard.get(0).uid());
        assertThat(heard.get(3).references(Tag.REFERENCED_VISIT_SEQUENCE))
                .containsExactly(heard.get(1).uid());
        assertThat(reader.get("1.2.840.113532.3500.13", exam.studyUid())
                        .succeeded()
                        .data()
                        .getString(Tag.ACCESSION_NUMBER))
                .isEqualTo(exam.accession());
        assertThat(reader.get(Uid.DETACHED_VISIT_MANAGEMENT, exam.studyUid()).status())
                .isEqualTo(0x0112);
        archive.rules("{'get': true}");
        setStatus("ARRIVED");
        assertThat(archive.hears("study 3", "N-GET response").get(1).text(Tag.STUDY_STATUS_ID))
                .as("on Gantry's own association, with nothing more to send")
                .isEqualTo("ARRIVED");
        for (OdilArchive.Heard event : heard.subList(0, 2)) {
            assertThat(Sql.value(
                            server.database(),
                            "select cardinality(patients) from audit where detail like 'N-GET% " + event.uid() + "'"))
                    .as("patients in the audit")
                    .isEqualTo("1");
        }
        assertThat(Sql.value(
                        server.database(),
                        "select count(*) from audit where detail = 'N-GET " + Uid.DETACHED_STUDY_MANAGEMENT + " "
                                + exam.studyUid() + "'"))
                .as("two on the archive's association, one on Gantry's")
                .isEqualTo("3");
    }

    @Test
    void thePeersCharacterSetAndWithheldAttributesHold() {
        start(OdilArchive.ANY_CLASS);
        archive.setUp("['patient-events']", ", 'characterSet': 'ISO_IR 100', 'withhold': ['PatientBirthDate']");
        Exam.of("Wałęsa^Jörg").placeOn(server);
        OdilArchive.Heard event = archive.hears("patient 1").get(0);
        assertThat(List.of(
                        event.data(),
                        new Odil(server, archive.aeTitle)
                                .get(event.sopClass(), event.uid())
                                .succeeded()
                                .data()))
                .allSatisfy(data -> assertThat(Stream.of(Tag.PATIENT_NAME, Tag.PATIENT_BIRTH_DATE, Tag.PATIENT_SEX)
                                .map(tag -> data.getString(tag, "")))
                        .containsExactly("Walesa^Jörg", "", "F"));
    }

    @Test
    void aRefusalHoldsBackOnlyThatPatient() {
        start(OdilArchive.ANY_CLASS);
        archive.rules("{'answers': {'\\'%s\\'': [272, 0]}}".formatted(exam.patientId()));
        exam.placeOn(server);
        archive.hears("patient 1");
        Exam other = Exam.of("Other^Olga").placeOn(server);
        assertThat(archive.hears(NEW_ORDER))
                .allMatch(event -> event.text(Tag.PATIENT_ID).equals(other.patientId()));
        assertThat(archive.awaitQueue("PARKED", "HELD_BACK", "HELD_BACK", "HELD_BACK")
                        .get(0)
                        .getString("refusal"))
                .contains("status 0110");
        archive.rules("{}");
        api.ok("POST", archive.queue() + "/retry", null);
        assertThat(archive.hears(NEW_ORDER))
                .allMatch(event -> event.text(Tag.PATIENT_ID).equals(exam.patientId()));
        archive.hasHeardNothingElse();
    }

    @Test
    void aPeerOutOfResourcesIsTriedAgainWithTheSameMessage() {
        start(OdilArchive.ANY_CLASS);
        archive.setUp("['patient-events']", "").rules("{'answers': {'': [531, 0]}}");
        exam.placeOn(server);
        OdilArchive.Heard first = archive.hears("patient 1").get(0);
        hospital.accepted(Hospital.message("ADT^A31", Hospital.pid(exam.patientId(), "Renamed^Rita", Exam.BORN)));
        assertThat(archive.hears("patient 1", "patient 1"))
                .allMatch(
                        again -> again.uid().equals(first.uid()) && again.data().equals(first.data()));
        archive.awaitQueue("WAITING", "WAITING");
        assertThat(archive.queueState().getString("failure")).contains("status 0213");
        archive.rules("{}").awaitQueue();
    }

    @Test
    void aReportThatTransliterationLengthensStillSaysThatItIsCut() {
        start(OdilArchive.ANY_CLASS);
        archive.setUp("['report-events']", ", 'characterSet': 'ISO_IR 100'");
        exam.placeOn(server);
        setStatus("COMPLETED");
        sign("Œdème ".repeat(160), "APPROVED");
        assertThat(archive.hears("report 1", "report 2", "report 4").get(2).text(Tag.INTERPRETATION_TEXT))
                .startsWith("OEdème")
                .hasSize(1024)
                .contains("is cut here");
    }

    @Test
    void nGetReturnsWhatWasAskedAndWarnsOfTheRest() throws IOException {
        start(OdilArchive.ANY_CLASS);
        exam.placeOn(server);
        EventLoopGroup loops = DicomServer.newEventLoops(1, Executors.defaultThreadFactory());
        try (Association association = new DicomClient(loops, Settings.DEFAULT)
                .connect(
                        archive.aeTitle,
                        new Destination("GANTRY", "127.0.0.1", server.dicomPort()),
                        List.of(Proposal.asScu(Uid.DETACHED_STUDY_MANAGEMENT)))) {
            Response answer = association.get(
                    Uid.DETACHED_STUDY_MANAGEMENT, exam.studyUid(), List.of(Tag.ACCESSION_NUMBER, Tag.KVP));
            assertThat(answer.status()).isEqualTo(0x0107);
            assertThat(answer.dataSet()).isEqualTo(new DataSet().setString(Tag.ACCESSION_NUMBER, exam.accession()));
        } finally {
            loops.shutdownGracefully(0, 1, TimeUnit.SECONDS);
        }
    }
}
