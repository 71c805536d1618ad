package org.gantryris.scenarios.dicom;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.gantryris.access.Actor;
import org.gantryris.common.Refusal;
import org.gantryris.common.Uids;
import org.gantryris.correction.OrderMoves;
import org.gantryris.correction.Reopenings;
import org.gantryris.dicom.services.dose.DoseClasses;
import org.gantryris.dicom.services.dose.DoseReportWriter;
import org.gantryris.dicom.services.dose.DoseStorage;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DicomFile;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dose.Amounts;
import org.gantryris.dose.DoseIntake;
import org.gantryris.dose.DoseLinks;
import org.gantryris.dose.DoseReport;
import org.gantryris.dose.DoseReviews;
import org.gantryris.dose.DoseViews;
import org.gantryris.dose.StudyDose;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.figures.DoseFigures;
import org.gantryris.order.StepStatus;
import org.gantryris.patient.Registration;
import org.gantryris.performed.PerformedLinks;
import org.gantryris.report.Findings;
import org.gantryris.scenarios.DoseReports;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.site.DoseQuantity;
import org.gantryris.site.file.Section;
import org.gantryris.store.Fragment;
import org.junit.jupiter.api.Test;

class DoseTest extends ExamScenario {
    private final DoseViews doses = bean(DoseViews.class);
    private final DoseIntake intake = bean(DoseIntake.class);
    private final DoseLinks links = bean(DoseLinks.class);
    private final Exam exam = Exam.of("Abel^Ann");

    private void store(DataSet report) {
        store(DoseReportWriter.file(report, TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN));
    }

    private void store(DicomFile file) {
        as(
                Actor.device("CT1", ""),
                Executors.callable(() -> bean(DoseStorage.class).take(file, site())));
    }

    private String dose(Exam of) {
        return doses.inWords(key(of)).value();
    }

    private List<StudyDose> unlinked() {
        return doses.list(new DoseViews.Filter(null, null, null, true, false), ALL);
    }

    private static Exam under(Exam patient, String accession, String studyUid) {
        return new Exam(patient.patientId(), patient.name(), "", accession, studyUid);
    }

    private long scanned(Exam of, DataSet end) {
        String uid = Uids.next();
        begin(uid, begun(of));
        amend(uid, end);
        return sql.number("select id from performed_step where uid = ?", uid);
    }

    @Test
    void resentCumulativeAndContinuedReportsRaiseNothing() {
        exam.placeOn(this);
        DataSet first = DoseReports.of(exam, 10);
        List.of(DoseReports.of(exam, 10, 200), first, first, DoseReports.of(exam, 30))
                .forEach(this::store);
        assertThat(dose(exam)).isEqualTo("DLP 240 mGy·cm");
        assertThat(doses.ofExam(key(exam)).get(0).reports()).hasSize(3);
        assertThat(status(exam)).isEqualTo("SCHEDULED");
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void aReportBeforeItsOrderWaitsForIt() {
        store(DoseReports.of(under(exam, exam.accession(), Uids.next()), 10));
        assertThat(unlinked()).hasSize(1);
        assertThat(exceptions()).isEmpty();
        assertThat(dose(exam.placeOn(this))).isEqualTo("DLP 10 mGy·cm");
        assertThat(unlinked()).isEmpty();
    }

    @Test
    void anotherPatientsReportsAreHeldAsOneExceptionAndFollowAMoveOfTheOrder() {
        exam.placeOn(this);
        Exam other = Exam.of("Boyd^Bob").placeOn(this);
        store(DoseReports.of(exam, 5));
        store(DoseReports.of(under(other, exam.accession(), exam.studyUid()), 10));
        store(DoseReports.of(under(other, exam.accession(), exam.studyUid()), 10, 20));
        assertThat(dose(exam)).isEqualTo("DLP 5 mGy·cm");
        assertThat(exceptions())
                .extracting(ExceptionCase::kind)
                .containsExactly(ExceptionCase.Kind.DOSE_OF_ANOTHER_PATIENT);
        links.unlink(doses.ofExam(key(exam)).get(0).reports().get(0), "A phantom");
        bean(OrderMoves.class).move(key(exam), step(other).patient().id(), "His order");
        assertThat(dose(exam)).isEqualTo("DLP 30 mGy·cm");
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void aMergeReleasesAHeldReport() {
        exam.placeOn(this);
        Exam twin = Exam.of(exam.name()).placeOn(this);
        store(DoseReports.of(under(twin, "", exam.studyUid()), 10));
        bean(Registration.class)
                .merge(step(twin).patient().id(), step(exam).patient().id());
        assertThat(dose(exam)).isEqualTo("DLP 10 mGy·cm");
    }

    @Test
    void doseGoesWithAPerformedStepThatWasMadeUnderTheWrongEntry() {
        exam.placeOn(this);
        Exam right = Exam.of("Boyd^Bob").placeOn(this);
        long wrong = scanned(exam, ended("COMPLETED", 1));
        store(DoseReports.of(exam, 700).setString(Tag.CONTENT_DATE, "20310303").setString(Tag.CONTENT_TIME, "090000"));
        bean(Reopenings.class).unlink(wrong, "It was Bob");
        assertThat(dose(exam)).isEmpty();
        bean(PerformedLinks.class).link(wrong, step(right).id(), site());
        clock.advance(Duration.ofHours(2));
        scanned(exam, ended("COMPLETED", 1));
        store(DoseReports.of(exam, 400).setString(Tag.CONTENT_DATE, "20310303").setString(Tag.CONTENT_TIME, "110100"));
        assertThat(List.of(dose(right), dose(exam))).containsExactly("DLP 700 mGy·cm", "DLP 400 mGy·cm");
    }

    @Test
    void aUsersLinkHoldsForLaterReportsAndCanBeUndone() {
        Exam stray = Exam.of("Emergency^One");
        store(DoseReports.of(stray, 10));
        long report = unlinked().get(0).reports().get(0);
        links.link(report, key(exam.placeOn(this)));
        store(DoseReports.of(stray, 10, 20));
        assertThat(dose(exam)).isEqualTo("DLP 30 mGy·cm");
        links.unlink(report, "Wrong row");
        assertThat(dose(exam)).isEmpty();
        assertThat(unlinked()).extracting(StudyDose::events).containsExactly(2L);
    }

    @Test
    void aReportComesBeforeTypingAndThatBeforeMppsAndNoneIsAdded() {
        scanned(exam.placeOn(this), ended("COMPLETED", 1).setString(Tag.IMAGE_AND_FLUOROSCOPY_AREA_DOSE_PRODUCT, "25"));
        assertThat(dose(exam)).isEqualTo("Dose area product 2.5 Gy·cm²");
        Amounts typed = Amounts.NONE.with(DoseQuantity.DLP, BigDecimal.TEN);
        intake.type(key(exam), typed);
        assertThat(dose(exam)).isEqualTo("DLP 10 mGy·cm");
        store(DoseReports.of(exam, 300));
        assertThat(dose(exam)).isEqualTo("DLP 300 mGy·cm");
        refused(Refusal.Reason.CONFLICT, () -> intake.type(key(exam), typed));
    }

    @Test
    void anAlertStaysUntilItIsReviewedAndReturnsIfTheDoseGrows() {
        setUp(
                Section.PROCEDURES,
                "{'code': 'CTHEAD', 'steps': [{'modality': 'CT'}], 'dose': {'review': {'dlpMGyCm': 1000}}}");
        store(DoseReports.of(exam.placeOn(this), 1200));
        String seen = doses.ofExam(key(exam)).get(0).alert();
        bean(DoseReviews.class).record(exam.studyUid(), seen, "Repeated for motion");
        assertThat(doses.countToReview()).isZero();
        store(DoseReports.of(exam, 900));
        assertThat(doses.countToReview()).isOne();
        refused(
                Refusal.Reason.CONFLICT,
                () -> bean(DoseReviews.class).record(exam.studyUid(), seen, "From a stale page"));
    }

    @Test
    void whatCannotBeReadIsKeptByteForByte() {
        byte[] bytes = {8, 0, 22, 0, 'U', 'I', 99, 0, 1, 2};
        store(new DicomFile(
                DoseClasses.X_RAY, "1.2.3", TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN, ByteBuffer.wrap(bytes)));
        DoseReport kept = doses.unread(ALL).get(0);
        intake.readAgain(kept.id());
        assertThat(doses.report(kept.id()).reading().unread()).startsWith("It is no sound data set");
        assertThat(doses.object(kept.id()).value().content().array()).isEqualTo(bytes);
    }

    @Test
    void figuresKeepChildrenApartAndShowOutliersAndGaps() {
        setUp(
                Section.PROCEDURES,
                "{'code': 'CTHEAD', 'steps': [{'modality': 'CT'}], 'dose': {'adult': {'dlpMGyCm': 450}}}");
        List<Exam> exams = IntStream.of(100, 200, 300, 400, 500, 600, 700, 800, 5000, 50)
                .mapToObj(dlp -> {
                    Exam each = Exam.of("Many^M" + dlp).placeOn(this);
                    store(DoseReports.of(each, dlp));
                    return each;
                })
                .toList();
        sql.update(
                "update patient set birth_date = '2025-01-01' where id = ?",
                step(exams.get(9)).patient().id());
        perform(exam.placeOn(this), StepStatus.COMPLETED);
        DoseFigures figures = bean(DoseFigures.class);
        DoseFigures.Query day = new DoseFigures.Query(DoseQuantity.DLP, site().day(NOW), site().day(NOW), "", "");
        assertThat(figures.distributions(day))
                .extracting(
                        DoseFigures.Distribution::child,
                        each -> each.quartiles().lowerQuartile().intValue(),
                        each -> each.quartiles().median().intValue(),
                        DoseFigures.Distribution::isAboveLevel)
                .containsExactly(tuple(false, 300, 500, true), tuple(true, 50, 50, false));
        assertThat(figures.outliers(day, figures.distributions(day)))
                .extracting(StudyDose::studyUid)
                .containsExactly(exams.get(8).studyUid());
        assertThat(figures.trend(day)).hasSize(2);
        assertThat(figures.withoutDose(day, ALL)).containsExactly(step(exam));
    }

    @Test
    void aDestinationCanAskForTheDoseInTheReport() {
        setUp(Section.HL7_DESTINATIONS, "{'name': 'HIS', 'host': '127.0.0.1', 'port': 1, 'dose': true}");
        perform(exam.placeOn(this), StepStatus.COMPLETED);
        store(DoseReports.of(exam, 800));
        sign(exam, Findings.Status.APPROVED, "Normal.");
        assertThat(sql.list(
                        Fragment.of("select content from outbox where is_report"),
                        row -> new String(row.bytes("content"), UTF_8)))
                .singleElement()
                .asString()
                .contains("Radiation dose: DLP 800 mGy");
    }

    @Test
    void thePatientWhoseEntryWasPickedIsScannedAfterwards() {
        Exam right = Exam.of("Boyd^Bob").placeOn(this);
        store(DoseReports.of(exam.placeOn(this), 77));
        long wrong = doses.ofExam(key(exam)).get(0).reports().get(0);
        store(DoseReports.of(exam, 500));
        links.unlink(wrong, "It was Bob");
        links.link(wrong, key(right));
        store(DoseReports.of(exam, 41));
        assertThat(List.of(dose(right), dose(exam))).containsExactly("DLP 77 mGy·cm", "DLP 541 mGy·cm");
    }

    @Test
    void aCopyUnderAnotherStudyUidCountsOnceAndALateReportFollowsAMovedOrder() {
        store(DoseReports.of(exam.placeOn(this), 10));
        store(DoseReports.of(under(exam, exam.accession(), Uids.next()), 10));
        bean(OrderMoves.class)
                .move(
                        key(exam),
                        step(Exam.of("Boyd^Bob").placeOn(this)).patient().id(),
                        "His order");
        store(DoseReports.of(exam, 10, 20));
        assertThat(dose(exam)).isEqualTo("DLP 30 mGy·cm");
    }

    @Test
    void aTypedDoseGoesWithItsPerformedStepAndItsAlertOutlastsALowerReport() {
        Exam right = Exam.of("Boyd^Bob").placeOn(this);
        long wrong = scanned(exam.placeOn(this), ended("COMPLETED", 1));
        intake.type(key(exam), Amounts.NONE.with(DoseQuantity.DAP, BigDecimal.valueOf(900)));
        bean(Reopenings.class).unlink(wrong, "It was Bob");
        bean(PerformedLinks.class).link(wrong, step(right).id(), site());
        assertThat(List.of(dose(exam), dose(right))).containsExactly("", "Dose area product 900 Gy·cm²");
        store(DoseReports.of(right, 10));
        assertThat(doses.countToReview()).isOne();
    }

    @Test
    void aCorrectedCopyReplacesAHeldReportAndACancelledExamsDoseIsAnException() {
        accepted(exam.placeOn(this).order("CA"));
        DataSet report = DoseReports.of(exam, 10);
        store(report.copy().setString(Tag.PATIENT_ID, "MISTYPED"));
        store(report);
        assertThat(dose(exam)).isEqualTo("DLP 10 mGy·cm");
        assertThat(exceptions()).extracting(ExceptionCase::kind).containsExactly(ExceptionCase.Kind.DOSE_AFTER_CANCEL);
    }
}
