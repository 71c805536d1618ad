package org.gantryris.scenarios.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Messages.message;
import static org.gantryris.scenarios.Messages.segment;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.performed.Performance;
import org.gantryris.performed.PerformedLinks;
import org.gantryris.performed.PerformedView;
import org.gantryris.performed.PerformedViews;
import org.gantryris.scenarios.Device;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.junit.jupiter.api.Test;

/** IHE's cases and the standard's statuses. */
class MppsTest extends ExamScenario {
    private final Device scanner = device("CT1");
    private final String uid = Uids.next();

    private PerformedView performed() {
        return bean(PerformedViews.class)
                .list(new PerformedViews.Filter(uid, null, null, null, null, null), ALL)
                .get(0);
    }

    private Exam ordered() {
        return Exam.of("Case^Clara").placeOn(this);
    }

    private Exam orderedInTwoSteps() {
        Exam exam = Exam.of("Steps^Stina");
        accepted(message(
                "OMI^O23",
                exam.pid(),
                "ORC|NW|" + exam.placer(),
                "OBR|1|||TWO^Two steps",
                segment("IPC", 1, exam.accession(), 3, exam.studyUid(), 4, "1", 5, "CT"),
                segment("IPC", 1, exam.accession(), 3, exam.studyUid(), 4, "2", 5, "CT")));
        return exam;
    }

    private void perform(String instance, DataSet begun, DataSet ended) {
        scanner.create(instance, begun).succeeded();
        scanner.set(instance, ended).succeeded();
    }

    private static DataSet reason(String code) {
        return new DataSet()
                .setString(Tag.CODE_VALUE, code)
                .setString(Tag.CODING_SCHEME_DESIGNATOR, "DCM")
                .setString(Tag.CODE_MEANING, "Reason " + code);
    }

    @Test
    void groupWithinAProcedure() {
        Exam exam = orderedInTwoSteps();
        perform(
                uid,
                begun(
                        exam,
                        exam.reference().setString(Tag.SCHEDULED_PROCEDURE_STEP_ID, "1"),
                        exam.reference().setString(Tag.SCHEDULED_PROCEDURE_STEP_ID, "2")),
                ended("COMPLETED", 1));
        assertThat(stepStatuses(exam)).containsExactly("COMPLETED", "COMPLETED");
    }

    @Test
    void groupAcrossProceduresUnderANewStudy() {
        Exam first = ordered();
        Exam second = first.another().placeOn(this);
        Exam third = first.another().placeOn(this);
        String study = Uids.next();
        DataSet[] items = Stream.of(first, second)
                .map(exam -> new DataSet()
                        .setString(Tag.STUDY_INSTANCE_UID, study)
                        .addItem(
                                Tag.REFERENCED_STUDY_SEQUENCE,
                                new DataSet().setString(Tag.REFERENCED_SOP_INSTANCE_UID, exam.studyUid())))
                .toArray(DataSet[]::new);
        perform(uid, begun(first, items), ended("COMPLETED", 1));
        assertThat(Stream.of(first, second, third).map(this::status))
                .containsExactly("COMPLETED", "COMPLETED", "SCHEDULED");
    }

    @Test
    void aProcedureOfSeveralStepsIsCompleteAfterTheLast() {
        Exam exam = orderedInTwoSteps();
        perform(
                uid,
                begun(exam, exam.reference().setString(Tag.SCHEDULED_PROCEDURE_STEP_ID, "2")),
                ended("COMPLETED", 1));
        assertThat(stepStatuses(exam)).containsExactly("SCHEDULED", "COMPLETED");
        assertThat(status(exam)).isEqualTo("STARTED");
        perform(Uids.next(), begun(exam), ended("COMPLETED", 1));
        assertThat(status(exam)).isEqualTo("COMPLETED");
    }

    @Test
    void appendLeavesTheStepCompleted() {
        Exam exam = ordered();
        perform(Uids.next(), begun(exam), ended("COMPLETED", 1));
        perform(uid, begun(exam), ended("DISCONTINUED", 1));
        assertThat(status(exam)).isEqualTo("COMPLETED");
        assertThat(performed(exam)).hasSize(2);
    }

    @Test
    void abandonedAndTriedAgain() {
        Exam exam = ordered();
        perform(
                uid,
                begun(exam),
                ended("DISCONTINUED", 0)
                        .addItem(Tag.PERFORMED_PROCEDURE_STEP_DISCONTINUATION_REASON_CODE_SEQUENCE, reason("110501")));
        assertThat(status(exam)).isEqualTo("DISCONTINUED");
        assertThat(performed().reasonCode()).isEqualTo("110501");
        perform(Uids.next(), begun(exam), ended("COMPLETED", 1));
        assertThat(status(exam)).isEqualTo("COMPLETED");
    }

    @Test
    void unscheduledIsKeptAsAnExceptionUntilItIsLinked() {
        Exam exam = ordered();
        perform(
                uid,
                begun(
                        exam,
                        new DataSet()
                                .setString(Tag.STUDY_INSTANCE_UID, Uids.next())
                                .setEmpty(Tag.ACCESSION_NUMBER)),
                ended("COMPLETED", 1));
        long id = performed().id();
        assertThat(status(exam)).isEqualTo("SCHEDULED");
        assertThat(exceptions(ExceptionCase.Kind.UNSCHEDULED, id)).hasSize(1);
        bean(PerformedLinks.class).link(id, step(exam).id(), site());
        assertThat(status(exam)).isEqualTo("COMPLETED");
        assertThat(exceptions(ExceptionCase.Kind.UNSCHEDULED, id)).isEmpty();
    }

    @Test
    void aStudyUidOfTheModalitysOwnIsLinkedByAccessionNumber() {
        Exam exam = ordered();
        String own = Uids.next();
        perform(uid, begun(exam, exam.reference().setString(Tag.STUDY_INSTANCE_UID, own)), ended("COMPLETED", 1));
        assertThat(status(exam)).isEqualTo("COMPLETED");
        assertThat(performed().studyUids().get(0)).isEqualTo(own);
    }

    @Test
    void anotherPatientsExamIsNeverLinked() {
        Exam exam = ordered();
        perform(uid, begun(Exam.of("Some^Body"), exam.reference()), ended("COMPLETED", 1));
        assertThat(status(exam)).isEqualTo("SCHEDULED");
        assertThat(exceptions(ExceptionCase.Kind.PATIENT_MISMATCH, performed().id()))
                .hasSize(1);
    }

    @Test
    void anIncorrectWorklistEntryReopensTheStep() {
        Exam exam = ordered();
        perform(
                uid,
                begun(exam),
                ended("DISCONTINUED", 2)
                        .addItem(Tag.PERFORMED_PROCEDURE_STEP_DISCONTINUATION_REASON_CODE_SEQUENCE, reason("110514")));
        assertThat(status(exam)).isEqualTo("SCHEDULED");
        assertThat(device("CT2").worklist("AccessionNumber=" + exam.accession()).matches())
                .hasSize(1);
        assertThat(exceptions(ExceptionCase.Kind.WRONG_ENTRY, performed().id())).hasSize(1);
    }

    @Test
    void anInstanceWithoutAUidIsGivenOne() {
        Exam exam = ordered();
        String given = scanner.create(null, begun(exam)).succeeded().last().sopInstanceUid();
        scanner.set(given, new DataSet().setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "COMPLETED"))
                .succeeded();
        assertThat(status(exam)).isEqualTo("COMPLETED");
    }

    @Test
    void aBadRequestGetsItsStatusAndChangesNothing() {
        Exam exam = ordered();
        assertRefused(
                0x0106, scanner.create(uid, begun(exam).setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "COMPLETED")));

        assertRefused(0x0120, scanner.create(uid, begun(exam).remove(Tag.PERFORMED_PROCEDURE_STEP_STATUS)));
        assertRefused(0x0121, scanner.create(uid, begun(exam).setEmpty(Tag.PERFORMED_PROCEDURE_STEP_STATUS)));
        assertRefused(0x0117, scanner.create("1..2", begun(exam)));
        assertRefused(0x0112, scanner.set(uid, ended("COMPLETED", 1)));
        assertThat(status(exam)).isEqualTo("SCHEDULED");
        scanner.create(uid, begun(exam)).succeeded();
        assertRefused(0x0111, scanner.create(uid, begun(exam)));
        assertRefused(0x0106, scanner.set(uid, ended("DONE", 1)));
        assertThat(performed().series()).isEmpty();
        scanner.set(uid, ended("COMPLETED", 1)).succeeded();
        Device.Reply late = scanner.set(uid, ended("DISCONTINUED", 1));
        assertRefused(0x0110, late);
        assertThat(late.last().command().getInt(Tag.ERROR_ID)).isEqualTo(0xA710);
        assertThat(status(exam)).isEqualTo("COMPLETED");
    }

    private static void assertRefused(int status, Device.Reply reply) {
        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.comment()).isNotEmpty();
    }

    @Test
    void simpleCaseWithDoseAndSupplies() {
        Exam exam = ordered();
        scanner.create(
                        uid,
                        begun(exam)
                                .setSequence(
                                        Tag.PERFORMED_SERIES_SEQUENCE,
                                        List.of(new DataSet().setEmpty(Tag.SERIES_INSTANCE_UID))))
                .succeeded();
        scanner.set(
                        uid,
                        new DataSet()
                                .setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "IN PROGRESS")
                                .setString(Tag.MODALITY, "MR")
                                .setString(Tag.PERFORMED_PROCEDURE_STEP_DESCRIPTION, "Head"))
                .succeeded();
        assertThat(status(exam)).isEqualTo("STARTED");
        scanner.set(
                        uid,
                        ended("COMPLETED", 4)
                                .setInt(Tag.TOTAL_TIME_OF_FLUOROSCOPY, 95)
                                .setInt(Tag.TOTAL_NUMBER_OF_EXPOSURES, 2)
                                .setString(Tag.IMAGE_AND_FLUOROSCOPY_AREA_DOSE_PRODUCT, "12.5")
                                .setInt(Tag.ENTRANCE_DOSE, 3)
                                .addItem(Tag.EXPOSURE_DOSE_SEQUENCE, new DataSet().setString(Tag.KVP, "120"))
                                .addItem(
                                        Tag.FILM_CONSUMPTION_SEQUENCE,
                                        new DataSet()
                                                .setString(Tag.NUMBER_OF_FILMS, "2")
                                                .setString(Tag.FILM_SIZE_ID, "14INX17IN"))
                                .addItem(
                                        Tag.BILLING_SUPPLIES_AND_DEVICES_SEQUENCE,
                                        new DataSet().addItem(Tag.BILLING_ITEM_SEQUENCE, reason("SYRINGE"))))
                .succeeded();
        assertThat(status(exam)).isEqualTo("COMPLETED");
        PerformedView performed = performed(exam).get(0);
        Performance.Dose dose = performed.dose();
        assertThat(Stream.of(
                                dose.fluoroscopySeconds(),
                                dose.exposures(),
                                dose.doseAreaProduct(),
                                dose.entranceDoseMgy())
                        .map(BigDecimal::doubleValue))
                .containsExactly(95.0, 2.0, 12.5, 300.0);
        assertThat(performed.series())
                .singleElement()
                .extracting(Performance.Series::images, Performance.Series::operators)
                .containsExactly(4, "Tech^Toni");
        assertThat(performed.exposures().get(0).kvp()).isEqualByComparingTo("120");
        assertThat(performed.supplies().toString()).contains("14INX17IN", "SYRINGE");
        DataSet kept = scanner.get(Uid.MODALITY_PERFORMED_PROCEDURE_STEP_RETRIEVE, uid)
                .succeeded()
                .data();
        assertThat(List.of(
                        kept.getString(Tag.MODALITY),
                        kept.getString(Tag.PERFORMED_PROCEDURE_STEP_DESCRIPTION),
                        kept.getString(Tag.PERFORMED_PROCEDURE_STEP_ID)))
                .containsExactly("CT", "Head", "1");
    }
}
