package org.gantryris.server.system.archive;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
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

/** N-EVENT-REPORT and N-GET, with Odil as the archive. ArchiveEventsTest has what the events hold. */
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
    void aWithdrawnReportIsDeletedAndNoLongerAnswersNGet() {
        start(OdilArchive.ANY_CLASS);
        archive.setUp("['report-events']", "");
        exam.placeOn(server);
        setStatus("COMPLETED");
        sign("Tumour.", "APPROVED");
        OdilArchive.Heard approved =
                archive.hears("report 1", "report 2", "report 4").get(2);

        assertThat(api.ok(
                                "POST",
                                "reports/" + api.procedure(exam).getInt("id") + "/withdrawal",
                                "{'reason': 'Wrong patient'}")
                        .asJsonObject()
                        .getString("status"))
                .isEqualTo("WITHDRAWN");

        OdilArchive.Heard deleted = archive.hears("report 5").get(0);
        assertThat(deleted.uid()).isEqualTo(approved.uid());
        assertThat(deleted.data().contains(Tag.INTERPRETATION_TEXT)).isFalse();
        assertThat(new Odil(server, archive.aeTitle)
                        .get(approved.sopClass(), approved.uid())
                        .status())
                .isEqualTo(0x0112);
    }
}
