package org.gantryris.scenarios.outbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Messages.message;
import static org.gantryris.scenarios.Messages.pid;
import static org.gantryris.scenarios.Messages.segment;
import static org.gantryris.scenarios.Messages.unique;

import java.util.List;
import java.util.stream.Stream;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.order.StepStatus;
import org.gantryris.report.Findings;
import org.gantryris.scenarios.Device;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.site.file.Section;
import org.junit.jupiter.api.Test;

/** The events of the detached management classes, and N-GET of their objects. */
class ArchiveEventsTest extends ExamScenario {
    private static final String[] NEW_ORDER = {"PATIENT_CREATED", "VISIT_CREATED", "STUDY_CREATED", "STUDY_SCHEDULED"};

    private final Exam exam = Exam.of("Dynamo^Dora");
    private final Archive archive = new Archive(sql);
    private final Device reader = device(Archive.AE_TITLE);

    ArchiveEventsTest() {
        wants("['study-events', 'patient-events', 'visit-events', 'report-events']", "");
    }

    /** The further keys each begin with a comma. */
    private void wants(String feeds, String furtherKeys) {
        setUp(
                Section.DICOM_PEERS,
                "{'aeTitle': '%s', 'role': 'archive', 'host': '127.0.0.1', 'port': 11112, 'send': %s%s}"
                        .formatted(Archive.AE_TITLE, feeds, furtherKeys));
    }

    private void visitEvent(String event, String number, String location) {
        accepted(message("ADT^" + event, exam.pid(), segment("PV1", 2, "I", 3, location, 19, number)));
    }

    @Test
    void aCancelledStudyIsDeletedAndARevivedOneCreatedAgain() {
        exam.placeOn(this);
        archive.hears(NEW_ORDER);
        accepted(exam.order("CA"));
        archive.hears("STUDY_DELETED");

        exam.placeOn(this);
        archive.hears("STUDY_CREATED", "STUDY_SCHEDULED");
    }

    @Test
    void aMergeGivesTheStudiesOfBothRecordsTheSurvivorsIdentity() {
        exam.placeOn(this);
        String survivor = archive.hears(NEW_ORDER).get(0).uid();
        Exam unknown = Exam.of("Unknown^Woman").placeOn(this);
        String retired = archive.hears(NEW_ORDER).get(0).uid();
        accepted(message("ADT^A40", exam.pid(), "MRG|" + unknown.patientId()));
        List<Archive.Heard> heard = archive.hears("PATIENT_UPDATED", "PATIENT_UPDATED", "PATIENT_DELETED");
        assertThat(heard).extracting(Archive.Heard::uid).containsExactly(survivor, retired, retired);
        assertThat(heard.get(0).references(Tag.REFERENCED_STUDY_SEQUENCE))
                .containsExactly(exam.studyUid(), unknown.studyUid());
        assertThat(heard.get(1).data().contains(Tag.REFERENCED_STUDY_SEQUENCE)).isFalse();
        assertThat(heard.subList(0, 2))
                .allSatisfy(event -> assertThat(Stream.of(Tag.PATIENT_ID, Tag.PATIENT_NAME, Tag.OTHER_PATIENT_IDS)
                                .map(event::text))
                        .containsExactly(exam.patientId(), exam.name(), unknown.patientId()));
        assertThat(reader.get(Uid.DETACHED_PATIENT_MANAGEMENT, retired)
                        .succeeded()
                        .data()
                        .getString(Tag.PATIENT_ID))
                .isEqualTo(exam.patientId());
        String newId = unique("P");
        accepted(message("ADT^A47", pid(newId, exam.name(), Exam.BORN), "MRG|" + exam.patientId()));
        assertThat(archive.hears("PATIENT_UPDATED").get(0).text(Tag.PATIENT_ID)).isEqualTo(newId);
    }

    @Test
    void aStayIsToldFromPlanToDischargeAndATransferNamesThePatientAndTheStudies() {
        exam.placeOn(this);
        String patient = archive.hears(NEW_ORDER).get(0).uid();
        String number = unique("V");
        visitEvent("A05", number, "W1");
        archive.hears("VISIT_CREATED", "VISIT_SCHEDULED");
        visitEvent("A01", number, "W1");
        archive.hears("PATIENT_ADMITTED");
        visitEvent("A02", number, "ICU");
        Archive.Heard transfer = archive.hears("PATIENT_TRANSFERRED").get(0);
        assertThat(transfer.text(Tag.CURRENT_PATIENT_LOCATION)).isEqualTo("ICU");
        assertThat(transfer.references(Tag.REFERENCED_PATIENT_SEQUENCE)).containsExactly(patient);
        assertThat(transfer.references(Tag.REFERENCED_STUDY_SEQUENCE)).containsExactly(exam.studyUid());
        visitEvent("A03", number, "ICU");
        assertThat(archive.hears("PATIENT_DISCHARGED").get(0).text(Tag.DISCHARGE_DATE))
                .hasSize(8);
        visitEvent("A13", number, "ICU");
        archive.hears("VISIT_UPDATED");
        visitEvent("A11", number, "ICU");
        archive.hears("VISIT_DELETED");
    }

    @Test
    void aReportIsToldInEachVersionAndNeverCutInSilence() {
        wants("['report-events']", "");
        exam.placeOn(this);
        perform(exam, StepStatus.COMPLETED);
        sign(exam, Findings.Status.PRELIMINARY, "Probably normal.");
        Archive.Heard first = archive.hears(
                        "INTERPRETATION_CREATED", "INTERPRETATION_RECORDED", "INTERPRETATION_TRANSCRIBED")
                .get(2);
        assertThat(first.text(Tag.INTERPRETATION_STATUS_ID)).isEqualTo("TRANSCRIBED");
        assertThat(first.references(Tag.REFERENCED_STUDY_SEQUENCE)).containsExactly(exam.studyUid());
        sign(exam, Findings.Status.PRELIMINARY, "Very probably normal.");
        archive.hears("INTERPRETATION_UPDATED");
        sign(exam, Findings.Status.APPROVED, "Normal.");
        Archive.Heard approved = archive.hears("INTERPRETATION_APPROVED").get(0);
        assertThat(approved.uid()).isEqualTo(first.uid());
        assertThat(approved.text(Tag.INTERPRETATION_DIAGNOSIS_DESCRIPTION)).isEqualTo("Normal.");
        assertThat(approved.data()
                        .getItem(Tag.INTERPRETATION_APPROVER_SEQUENCE)
                        .getString(Tag.INTERPRETATION_APPROVAL_DATE))
                .hasSize(8);
        String longText = "Not normal. ".repeat(200).strip();
        sign(exam, Findings.Status.APPROVED, longText);
        Archive.Heard amended = archive.hears("INTERPRETATION_UPDATED", "INTERPRETATION_APPROVED")
                .get(1);
        assertThat(amended.text(Tag.INTERPRETATION_TYPE_ID)).isEqualTo("AMENDMENT");
        assertThat(amended.text(Tag.INTERPRETATION_DIAGNOSIS_DESCRIPTION)).isEqualTo(longText);
        assertThat(amended.text(Tag.INTERPRETATION_TEXT)).hasSize(1024).contains("is cut here");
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
    void nGetReturnsWhatWasAskedAndWarnsOfTheRest() {
        exam.placeOn(this);

        Device.Reply answer = reader.get(Uid.DETACHED_STUDY_MANAGEMENT, exam.studyUid(), Tag.ACCESSION_NUMBER, Tag.KVP);

        assertThat(answer.status()).isEqualTo(0x0107);
        assertThat(answer.data()).isEqualTo(new DataSet().setString(Tag.ACCESSION_NUMBER, exam.accession()));
    }

    @Test
    void aStudyIsVerifiedOnceAllItsImagesAreStored() {
        wants("['study-events']", "");
        String uid = Uids.next();
        begin(uid, begun(exam.placeOn(this)));
        DataSet ended = ended("COMPLETED", 2);
        amend(uid, ended);
        archive.hears("STUDY_CREATED", "STUDY_SCHEDULED", "STUDY_STARTED", "STUDY_COMPLETED");

        DataSet series = ended.getItem(Tag.PERFORMED_SERIES_SEQUENCE);
        for (DataSet image : series.getSequence(Tag.REFERENCED_IMAGE_SEQUENCE)) {
            archive.hearsNothing();
            DataSet stored = new DataSet()
                    .put(series.get(Tag.SERIES_INSTANCE_UID))
                    .addItem(Tag.REFERENCED_SOP_SEQUENCE, image.setString(Tag.INSTANCE_AVAILABILITY, "ONLINE"));
            reader.create(
                            Uid.INSTANCE_AVAILABILITY_NOTIFICATION,
                            Uids.next(),
                            new DataSet()
                                    .setString(Tag.STUDY_INSTANCE_UID, exam.studyUid())
                                    .addItem(Tag.REFERENCED_SERIES_SEQUENCE, stored))
                    .succeeded();
        }

        archive.hears("STUDY_VERIFIED");
    }
}
