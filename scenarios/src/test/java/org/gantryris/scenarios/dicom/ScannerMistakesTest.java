package org.gantryris.scenarios.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.gantryris.archive.ImageViews;
import org.gantryris.common.Code;
import org.gantryris.common.Uids;
import org.gantryris.correction.Reopenings;
import org.gantryris.dicom.services.mpps.Mpps;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.order.StepStatus;
import org.gantryris.performed.Performance;
import org.gantryris.performed.PerformedDetails;
import org.gantryris.performed.PerformedLinks;
import org.gantryris.performed.UnfinishedExams;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.site.file.Section;
import org.gantryris.store.Sql;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A device is believed, and checked. */
class ScannerMistakesTest extends ExamScenario {
    private final Exam exam = Exam.of("Check^Cleo").placeOn(this);

    private String start(DataSet begun) {
        String uid = Uids.next();
        begin(uid, begun);
        return uid;
    }

    private String perform(DataSet begun, DataSet ended) {
        String uid = start(begun);
        amend(uid, ended);
        return uid;
    }

    private static DataSet withoutSeries() {
        return new DataSet().setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "COMPLETED");
    }

    private long keyOfPerformed(String uid) {
        return bean(Sql.class).number("select id from performed_step where uid = ?", uid);
    }

    private void link(long performedId, Exam to) {
        long stepId = bean(Sql.class).number("select id from scheduled_step where procedure_id = ?", key(to));
        bean(PerformedLinks.class).link(performedId, stepId, site());
    }

    private List<String> kinds() {
        return exceptions().stream().map(open -> open.kind().name()).toList();
    }

    private Exam boneScan() {
        setUp(
                Section.PROCEDURES,
                "{'code': 'BONE', 'steps': [{'modality': 'CT'}, {'modality': 'CT', 'gapMinutes': 180}]}");
        return Exam.of("Bone^Bea").placeOn(this, 4, "BONE");
    }

    @Test
    void ordinaryWorkRaisesNothing() {
        String first = start(begun(exam));
        amend(first, ended("COMPLETED", 2));
        perform(begun(exam), ended("COMPLETED", 1));
        perform(begun(exam), withoutSeries());
        perform(
                begun(exam).setString(Tag.MODALITY, "SR").setString(Tag.PERFORMED_STATION_AE_TITLE, "CT2"),
                ended("COMPLETED", 0));

        setUp(Section.STATIONS, "{'aeTitle': 'PET', 'modality': 'PT'}");
        Exam pet = exam.another().placeOn(this, 4, "PET", 24, "PT");
        start(begun(pet).setString(Tag.PERFORMED_STATION_AE_TITLE, "PET"));
        start(begun(pet).setString(Tag.PERFORMED_STATION_AE_TITLE, "PACS").setString(Tag.MODALITY, "PT"));
        perform(
                begun(exam.another().placeOn(this, 4, "CHEST", 24, "CR")).setString(Tag.MODALITY, "DX"),
                ended("COMPLETED", 1));
        assertThat(kinds()).isEmpty();
    }

    @Test
    void identifiersOfTwoOrdersCompleteNeither() {
        Exam other = exam.another().placeOn(this);
        perform(
                begun(exam, exam.reference().setString(Tag.ACCESSION_NUMBER, other.accession())),
                ended("COMPLETED", 1));
        assertThat(List.of(status(exam), status(other))).containsOnly("SCHEDULED");
        assertThat(exceptions()).singleElement().satisfies(open -> {
            assertThat(open.kind()).isEqualTo(ExceptionCase.Kind.CONFLICTING_IDENTIFIERS);
            assertThat(open.procedures()).containsExactlyInAnyOrder(key(exam), key(other));
        });
    }

    @Test
    void aGroupUnderItsFirstStudyIsNoConflict() {
        Exam other = exam.another().placeOn(this);
        perform(
                begun(exam, exam.reference(), exam.reference().setString(Tag.ACCESSION_NUMBER, other.accession())),
                ended("COMPLETED", 1));
        assertThat(List.of(status(exam), status(other))).containsOnly("COMPLETED");
        assertThat(kinds()).isEmpty();
    }

    @Test
    void anotherModalityAndASecondDeviceAreFlagged() {
        start(begun(exam));
        start(begun(exam).setString(Tag.PERFORMED_STATION_AE_TITLE, "MR1").setString(Tag.MODALITY, "MR"));
        assertThat(kinds()).containsExactlyInAnyOrder("OTHER_MODALITY", "TWO_DEVICES");
    }

    @Test
    void aCompletionWithoutSeriesIsFlaggedUntilImagesFollow() {
        perform(begun(exam), withoutSeries());
        assertThat(kinds()).containsExactly("NO_IMAGES");
        perform(begun(exam), ended("COMPLETED", 1));
        assertThat(kinds()).isEmpty();
    }

    @Test
    void aCompletionWithoutSeriesIsFlaggedWhenItsOrderComes() {
        Exam late = exam.another();
        perform(begun(late), withoutSeries());
        late.placeOn(this);
        assertThat(status(late)).isEqualTo("COMPLETED");
        assertThat(kinds()).containsExactly("NO_IMAGES");
    }

    @Test
    void theFlagFollowsTheImagesWhenLinksChange() {
        Exam other = exam.another().placeOn(this);
        long empty = keyOfPerformed(perform(begun(exam), withoutSeries()));
        long images = keyOfPerformed(perform(begun(exam), ended("COMPLETED", 1)));

        bean(Reopenings.class).unlink(images, "Wrong row");
        assertThat(kinds()).containsExactlyInAnyOrder("UNLINKED", "NO_IMAGES");
        link(images, exam);
        assertThat(kinds()).isEmpty();

        bean(Reopenings.class).unlink(empty, "Wrong row");
        link(empty, other);
        assertThat(exceptions()).singleElement().satisfies(open -> {
            assertThat(open.kind()).isEqualTo(ExceptionCase.Kind.NO_IMAGES);
            assertThat(open.procedures()).containsExactly(key(other));
        });
    }

    @Test
    void aDoseReportAloneCompletesNothing() {
        DataSet ended = ended("COMPLETED", 0);
        ended.getItem(Tag.PERFORMED_SERIES_SEQUENCE)
                .addItem(
                        Tag.REFERENCED_NON_IMAGE_COMPOSITE_SOP_INSTANCE_SEQUENCE,
                        new DataSet().setString(Tag.REFERENCED_SOP_CLASS_UID, "1.2.840.10008.5.1.4.1.1.88.67"));
        perform(begun(exam), ended);
        perform(begun(exam).setString(Tag.MODALITY, "DOC"), ended("COMPLETED", 1));
        assertThat(status(exam)).isEqualTo("SCHEDULED");
        assertThat(kinds()).containsExactly("NO_IMAGES");
    }

    @ParameterizedTest
    @CsvSource({"19800101, 19800101", "20310305, 20310305", "20301399, 20310303", "20310303, 20310302"})
    void anImpossibleClockIsFlaggedOnceAndTheExamKept(String startDate, String endDate) {
        perform(
                begun(exam).setString(Tag.PERFORMED_PROCEDURE_STEP_START_DATE, startDate),
                ended("COMPLETED", 1).setString(Tag.PERFORMED_PROCEDURE_STEP_END_DATE, endDate));
        assertThat(kinds()).containsExactly("IMPOSSIBLE_CLOCK");
        assertThat(List.of(step(exam).startedAt(), step(exam).finishedAt())).containsOnly(NOW);
    }

    @ParameterizedTest
    @ValueSource(strings = {"at its start", "at its end", "by an archive"})
    void aRepeatOfTheEarlyPhaseLeavesTheLateOneOnTheWorklist(String shown) {
        Exam scan = boneScan();
        DataSet early = ended("COMPLETED", 2);
        perform(begun(scan), early);
        DataSet again = begun(scan);
        if (shown.equals("at its start")) {
            again.put(early.get(Tag.PERFORMED_SERIES_SEQUENCE));
        }
        if (shown.equals("by an archive")) {
            again.setString(Tag.PERFORMED_STATION_AE_TITLE, "PACS");
        }
        perform(again, shown.equals("at its end") ? early : ended("COMPLETED", 2));
        assertThat(stepStatuses(scan)).containsExactly("COMPLETED", "SCHEDULED");
        assertThat(kinds()).isEmpty();

        perform(begun(scan), ended("COMPLETED", 2));
        assertThat(status(scan)).isEqualTo("COMPLETED");
    }

    @Test
    void whatIsNeverEndedIsFlaggedAndTheDeviceIsStillHeardAfterStaffCloseIt() {
        String uid = start(begun(exam));
        Exam byHand = exam.another().placeOn(this);
        perform(byHand, StepStatus.STARTED);
        bean(UnfinishedExams.class).flag();
        assertThat(kinds()).isEmpty();
        clock.advance(Duration.ofHours(5));
        bean(UnfinishedExams.class).flag();
        assertThat(kinds()).containsExactlyInAnyOrder("LEFT_OPEN", "UNFINISHED_STEP");

        perform(byHand, StepStatus.COMPLETED);
        bean(Mpps.class).closeByHand(uid, Performance.Status.COMPLETED);
        amend(uid, ended("IN PROGRESS", 1));
        assertThat(performed(exam).get(0).status()).isEqualTo(Performance.Status.COMPLETED);
        amend(uid, ended("COMPLETED", 3).setString(Tag.IMAGE_AND_FLUOROSCOPY_AREA_DOSE_PRODUCT, "12.5"));
        assertThat(performed(exam).get(0).series().get(0).images()).isEqualTo(3);
        assertThat(performed(exam).get(0).dose().doseAreaProduct()).isEqualByComparingTo("12.5");
        assertThat(kinds()).isEmpty();
        assertThat(device("CT1").set(uid, ended("COMPLETED", 4)).status()).isEqualTo(0x0110);
    }

    @Test
    void anOrderThatComesAfterItsExamFindsItAndItsSenderHears() {
        setUp(Section.HL7_DESTINATIONS, "{'name': 'HIS', 'host': '127.0.0.1', 'port': 1}");
        Exam late = Exam.of("Late^Lea");
        perform(begun(late, late.reference().setString(Tag.STUDY_INSTANCE_UID, "1.2.03")), ended("COMPLETED", 1));
        late.placeOn(this);
        assertThat(status(late)).isEqualTo("COMPLETED");
        assertThat(kinds()).isEmpty();
        assertThat(sql.numbers("select id from outbox where label like '%status CM'"))
                .hasSize(1);
        assertThat(bean(ImageViews.class).of(key(late)).studyUids()).containsExactly("1.2.03");
    }

    @Test
    void anExamThatNamedOnlyThePatientIsOfferedToTheLateOrder() {
        Exam late = Exam.of("Trauma^Tim");
        perform(begun(late, new DataSet().setString(Tag.STUDY_INSTANCE_UID, Uids.next())), ended("COMPLETED", 1));
        late.placeOn(this);
        assertThat(status(late)).isEqualTo("SCHEDULED");
        assertThat(exceptions().get(0).procedures()).containsExactly(key(late));
        assertThat(exceptions().get(0).reason()).contains(late.accession() + " has since been ordered");
    }

    @Test
    void commentsAndCodesAreShownAlsoFromTheDataSetAlone() {
        begin("1.2.3.04.5", begun(exam));
        amend(
                "1.2.3.04.5",
                ended("COMPLETED", 1)
                        .setString(Tag.COMMENTS_ON_THE_PERFORMED_PROCEDURE_STEP, "Extravasation")
                        .addItem(Tag.PERFORMED_PROTOCOL_CODE_SEQUENCE, new DataSet().setString(Tag.CODE_VALUE, "P1")));
        PerformedDetails details = performed(exam).get(0).details();
        assertThat(details.comments()).isEqualTo("Extravasation");
        assertThat(details.protocolCodes()).extracting(Code::value).containsExactly("P1");
        sql.update("update performed_step set details = null");
        assertThat(performed(exam).get(0).details()).isEqualTo(details);
    }

    @ParameterizedTest
    @CsvSource({"110514, SCHEDULED, WRONG_ENTRY", "110500, DISCONTINUED, DISCONTINUED_STEP"})
    void anArchiveThatRepeatsWithdrawnOrBrokenOffSeriesCompletesNothing(String reason, String status, String kind) {
        DataSet ended = ended("DISCONTINUED", 2)
                .addItem(
                        Tag.PERFORMED_PROCEDURE_STEP_DISCONTINUATION_REASON_CODE_SEQUENCE,
                        new DataSet().setString(Tag.CODE_VALUE, reason));
        perform(begun(exam), ended);
        DataSet repeat = ended("COMPLETED", 2);
        repeat.put(ended.get(Tag.PERFORMED_SERIES_SEQUENCE));
        perform(begun(exam).setString(Tag.PERFORMED_STATION_AE_TITLE, "PACS"), repeat);
        assertThat(status(exam)).isEqualTo(status);
        assertThat(kinds()).containsExactly(kind);
    }

    @ParameterizedTest
    @CsvSource({"CT, SCHEDULED", "OT, COMPLETED"})
    void aSecondaryCaptureWithoutAModalityCompletesOnlyAStepThatAsksForOne(String ordered, String status) {
        Exam other = exam.another().placeOn(this, 4, "ANY", 24, ordered);
        DataSet ended = ended("COMPLETED", 0);
        ended.getItem(Tag.PERFORMED_SERIES_SEQUENCE)
                .addItem(
                        Tag.REFERENCED_IMAGE_SEQUENCE,
                        new DataSet().setString(Tag.REFERENCED_SOP_CLASS_UID, "1.2.840.10008.5.1.4.1.1.7"));
        perform(begun(other).setString(Tag.MODALITY, "OT"), ended);
        assertThat(status(other)).isEqualTo(status);
    }

    @Test
    void anInjectionNeedsNoSeries() {
        perform(begun(boneScan()), new DataSet().setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "COMPLETED"));
        assertThat(kinds()).isEmpty();
    }

    @Test
    void theStepIdsOfAnotherOrderCompleteNeither() {
        Exam other = Exam.of("Other^Otto").placeOn(this);
        perform(
                begun(
                        exam,
                        exam.reference()
                                .setString(
                                        Tag.REQUESTED_PROCEDURE_ID,
                                        step(other).procedure().procedureId())
                                .setString(
                                        Tag.SCHEDULED_PROCEDURE_STEP_ID,
                                        step(other).stepId())),
                ended("COMPLETED", 1));
        assertThat(List.of(status(exam), status(other))).containsOnly("SCHEDULED");
        assertThat(kinds()).containsExactly("CONFLICTING_IDENTIFIERS");
    }
}
