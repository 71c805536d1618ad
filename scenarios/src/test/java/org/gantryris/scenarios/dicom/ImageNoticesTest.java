package org.gantryris.scenarios.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Messages.message;
import static org.gantryris.scenarios.Messages.segment;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.archive.ImageViews;
import org.gantryris.archive.Notice;
import org.gantryris.archive.StoredImages;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.history.History;
import org.gantryris.order.StepActions;
import org.gantryris.report.Findings;
import org.gantryris.scenarios.Device;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.site.file.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The three notices of stored images. */
class ImageNoticesTest extends ExamScenario {
    private static final String AVAILABILITY = Uid.INSTANCE_AVAILABILITY_NOTIFICATION;
    private static final String COMPONENT = Uid.STUDY_COMPONENT_MANAGEMENT;
    private static final String CONTENT = Uid.BASIC_STUDY_CONTENT_NOTIFICATION;
    private static final String MODALITY = "IVUS";

    private final Device archive = device("PACS");

    ImageNoticesTest() {
        setUp(Section.STATIONS, "{'aeTitle': 'NO_MPPS', 'modality': '" + MODALITY + "', 'mpps': false}");
    }

    private Exam withoutMpps(Exam exam, int steps) {
        Stream<String> lines = IntStream.rangeClosed(1, steps)
                .mapToObj(step -> segment("IPC", 1, exam.accession(), 3, exam.studyUid(), 4, step, 5, MODALITY));
        accepted(message(
                "OMI^O23",
                Stream.concat(Stream.of(exam.pid(), "ORC|NW|" + exam.placer(), "OBR|1|||VESSEL^Vessel"), lines)
                        .toArray(String[]::new)));
        return exam;
    }

    private static DataSet available(String study, String series, String availability, int... images) {
        return listing(
                study,
                series,
                Tag.REFERENCED_SOP_SEQUENCE,
                new DataSet()
                        .setString(Tag.RETRIEVE_AE_TITLE, "STORE")
                        .setString(Tag.INSTANCE_AVAILABILITY, availability),
                images);
    }

    private static DataSet content(Exam exam, int... images) {
        return listing(exam.studyUid(), "1.2.3", Tag.REFERENCED_IMAGE_SEQUENCE, new DataSet(), images)
                .setString(Tag.PATIENT_ID, exam.patientId())
                .setString(Tag.PATIENT_NAME, exam.name())
                .setString(Tag.ACCESSION_NUMBER, exam.accession());
    }

    private static DataSet listing(String study, String series, int list, DataSet each, int... images) {
        return new DataSet()
                .setString(Tag.STUDY_INSTANCE_UID, study)
                .addItem(
                        Tag.REFERENCED_SERIES_SEQUENCE,
                        new DataSet()
                                .setString(Tag.SERIES_INSTANCE_UID, series)
                                .setSequence(
                                        list,
                                        IntStream.of(images)
                                                .mapToObj(image -> each.copy()
                                                        .setString(
                                                                Tag.REFERENCED_SOP_INSTANCE_UID, series + "." + image))
                                                .toList()));
    }

    /** As syngo Dynamics describes it: no study reference, no procedure code, no list, and a private attribute. */
    private static DataSet component(Exam exam, String status, int images) {
        return new DataSet()
                .setString(0x00033000, Vr.UI, Uids.next())
                .setString(Tag.STUDY_INSTANCE_UID, exam.studyUid())
                .setString(Tag.ACCESSION_NUMBER, exam.accession())
                .setString(Tag.PATIENT_ID, exam.patientId())
                .setString(Tag.PATIENT_NAME, exam.name())
                .setString(Tag.MODALITY, MODALITY)
                .setString(Tag.RETRIEVE_AE_TITLE, "DYNAMICS")
                .setString(Tag.STUDY_COMPONENT_STATUS_ID, status)
                .setInt(Tag.ACQUISITIONS_IN_STUDY, images);
    }

    private void tell(String sopClass, DataSet notice) {
        archive.create(sopClass, Uids.next(), notice).succeeded();
    }

    private StoredImages images(Exam exam) {
        return bean(ImageViews.class).of(key(exam));
    }

    private List<String> locations(Exam exam) {
        return images(exam).locations().stream()
                .map(each -> each.aeTitle() + " " + each.images() + " " + each.availability())
                .toList();
    }

    private List<String> outcomes(String study) {
        return bean(ImageViews.class).notices(study, null, ALL).stream()
                .map(each -> each.outcome().name())
                .toList();
    }

    private List<String> history(Exam exam) {
        return bean(History.class).ofPatient(step(exam).patient().id(), key(exam), ALL).stream()
                .map(each -> each.event().name())
                .toList();
    }

    @Test
    void imagesCountOnceAndAShortfallShows() {
        Exam exam = Exam.of("Short^Sina").placeOn(this);
        String study = Uids.next();
        String step = Uids.next();
        DataSet ended = ended("COMPLETED", 3);
        String series = ended.getItem(Tag.PERFORMED_SERIES_SEQUENCE).getString(Tag.SERIES_INSTANCE_UID);
        Device scanner = device("CT1");
        scanner.create(step, begun(exam, exam.reference().setString(Tag.STUDY_INSTANCE_UID, study)))
                .succeeded();
        scanner.set(step, ended).succeeded();
        String uid = Uids.next();
        archive.create(AVAILABILITY, uid, available(study, series, "ONLINE", 1, 2))
                .succeeded();
        archive.create(AVAILABILITY, uid, available(study, series, "ONLINE", 1, 2))
                .succeeded();
        tell(AVAILABILITY, available(study, series, "ONLINE", 1, 2));
        assertThat(outcomes(study)).containsExactly("MATCHED", "MATCHED");
        assertThat(history(exam)).containsOnlyOnce("IMAGES_STORED");
        tell(AVAILABILITY, available(study, "1.2.9", "ONLINE", 1));
        assertThat(images(exam))
                .extracting(StoredImages::stored, StoredImages::performed, StoredImages::missing)
                .containsExactly(3L, 3L, 1L);
        tell(AVAILABILITY, available(study, series, "NEARLINE", 3));
        assertThat(images(exam).missing()).isZero();
        tell(AVAILABILITY, available(study, series, "UNAVAILABLE", 1, 2));
        assertThat(locations(exam)).containsExactly("STORE 2 NEARLINE");
        assertThat(images(exam).missing()).isEqualTo(2);
    }

    @Test
    void aStudyComponentCompletesAStepWithoutMpps() {
        Exam exam = withoutMpps(Exam.of("Echo^Edda"), 1);
        tell(COMPONENT, component(exam, "INCOMPLETE", 5));
        assertThat(status(exam)).isEqualTo("SCHEDULED");
        assertThat(archive.create(COMPONENT, null, component(exam, "COMPLETED", 7))
                        .succeeded()
                        .last()
                        .sopInstanceUid())
                .isNotEmpty();
        assertThat(status(exam)).isEqualTo("COMPLETED");
        assertThat(locations(exam)).containsExactly("DYNAMICS 7 ONLINE");
        assertThat(history(exam)).containsOnlyOnce("COMPLETED");
    }

    @Test
    void studyContentComesEitherWayAndLeavesAStationWithMppsAlone() {
        Exam exam = Exam.of("Content^Cora").placeOn(this);
        archive.store(CONTENT, Uids.next(), content(exam, 1, 2)).succeeded();
        tell(CONTENT, content(exam, 2, 3).setString(Tag.STUDY_INSTANCE_UID, Uids.next()));
        assertThat(locations(exam)).containsExactly("PACS 3 ONLINE");
        assertThat(status(exam)).isEqualTo("SCHEDULED");
    }

    @Test
    void lateImagesDoNotCompleteTheNextStep() {
        Exam exam = withoutMpps(Exam.of("Steps^Svea"), 2);
        tell(AVAILABILITY, available(exam.studyUid(), "1.2.3", "ONLINE", 1));
        tell(AVAILABILITY, available(exam.studyUid(), "1.2.3", "ONLINE", 2));
        assertThat(stepStatuses(exam)).containsExactly("COMPLETED", "SCHEDULED");
        bean(StepActions.class).arrive(steps(exam.accession()).get(1).id(), null);
        tell(AVAILABILITY, available(exam.studyUid(), "1.2.3", "ONLINE", 2));
        assertThat(stepStatuses(exam)).containsExactly("COMPLETED", "ARRIVED");
        tell(AVAILABILITY, available(exam.studyUid(), "1.2.4", "ONLINE", 1));
        assertThat(status(exam)).isEqualTo("COMPLETED");
    }

    @Test
    void anotherPatientsNoticeIsKeptAndChangesNothing() {
        Exam exam = withoutMpps(Exam.of("Right^Rosa"), 1);
        tell(COMPONENT, component(exam, "COMPLETED", 4).setString(Tag.PATIENT_ID, "SOMEBODY"));
        assertThat(status(exam)).isEqualTo("SCHEDULED");
        assertThat(locations(exam)).isEmpty();
        assertThat(images(exam).otherPatient().get(0).patientId()).isEqualTo("SOMEBODY");
        assertThat(outcomes(exam.studyUid())).containsExactly("OTHER_PATIENT");
    }

    @Test
    void anUnknownStudyIsKeptAndCountsOnceItIsOrdered() {
        Exam exam = Exam.of("Early^Elin");
        tell(CONTENT, content(exam, 1, 2));
        assertThat(bean(ImageViews.class).notices(exam.studyUid(), Notice.Outcome.UNKNOWN_STUDY, ALL))
                .hasSize(1);
        withoutMpps(exam, 1);
        assertThat(locations(exam)).containsExactly("PACS 2 ONLINE");
        assertThat(status(exam)).isEqualTo("COMPLETED");
        assertThat(outcomes(exam.studyUid())).containsExactly("MATCHED");
    }

    @Test
    void aBadNoticeGetsItsStatus() {
        Exam exam = Exam.of("Bad^Berta");
        assertThat(List.of(
                        archive.create(AVAILABILITY, Uids.next(), available(exam.studyUid(), "1.2.3", "SOON", 1)),
                        archive.create(
                                COMPONENT,
                                Uids.next(),
                                component(exam, "COMPLETED", 1).remove(Tag.STUDY_INSTANCE_UID)),
                        archive.store(CONTENT, Uids.next(), content(exam, 1).setString(Tag.STUDY_INSTANCE_UID, "x"))))
                .extracting(reply -> Integer.toHexString(reply.status()) + " " + reply.comment())
                .containsExactly(
                        "106 InstanceAvailability is not a defined term",
                        "120 StudyInstanceUID is missing",
                        "c000 StudyInstanceUID is not a valid UID");
        assertThat(outcomes(exam.studyUid())).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"104.1", "88.67", "88.59"})
    void aFormADoseReportOrAKeyObjectCompletesNothing(String sopClass) {
        Exam exam = withoutMpps(Exam.of("Form^Fia"), 1);
        DataSet document = new DataSet().setString(Tag.REFERENCED_SOP_CLASS_UID, "1.2.840.10008.5.1.4.1.1." + sopClass);
        tell(AVAILABILITY, listing(exam.studyUid(), "1.2.3", Tag.REFERENCED_SOP_SEQUENCE, document, 1));
        assertThat(status(exam)).isEqualTo("SCHEDULED");

        tell(AVAILABILITY, available(exam.studyUid(), "1.2.4", "ONLINE", 1));
        sign(exam, Findings.Status.APPROVED, "Normal.");
        tell(AVAILABILITY, listing(exam.studyUid(), "1.2.5", Tag.REFERENCED_SOP_SEQUENCE, document, 1));
        assertThat(exceptions()).isEmpty();
        tell(AVAILABILITY, available(exam.studyUid(), "1.2.4", "ONLINE", 2));
        assertThat(exceptions(ExceptionCase.Kind.IMAGES_AFTER_REPORT, key(exam)))
                .hasSize(1);
    }

    @Test
    void imagesThatWereWithdrawnAsAWrongEntryDoNotCount() {
        Exam exam = withoutMpps(Exam.of("Wrong^Wanda"), 1);
        String uid = Uids.next();
        DataSet ended = ended("DISCONTINUED", 1)
                .addItem(
                        Tag.PERFORMED_PROCEDURE_STEP_DISCONTINUATION_REASON_CODE_SEQUENCE,
                        new DataSet().setString(Tag.CODE_VALUE, "110514"));
        device("CT1").create(uid, begun(exam)).succeeded();
        device("CT1").set(uid, ended).succeeded();
        tell(
                AVAILABILITY,
                available(
                        exam.studyUid(),
                        ended.getItem(Tag.PERFORMED_SERIES_SEQUENCE).getString(Tag.SERIES_INSTANCE_UID),
                        "ONLINE",
                        1));
        assertThat(images(exam).stored()).isZero();
        assertThat(status(exam)).isEqualTo("SCHEDULED");
    }
}
