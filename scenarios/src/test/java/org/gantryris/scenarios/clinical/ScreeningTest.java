package org.gantryris.scenarios.clinical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gantryris.access.Role;
import org.gantryris.clinical.ExamRecord;
import org.gantryris.clinical.ExamRecords;
import org.gantryris.clinical.ExamTemplates;
import org.gantryris.clinical.Screening;
import org.gantryris.clinical.Screenings;
import org.gantryris.common.Detail;
import org.gantryris.common.Uids;
import org.gantryris.correction.OrderMoves;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.order.StepActions;
import org.gantryris.order.StepStatus;
import org.gantryris.patient.Allergy;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.Messages;
import org.gantryris.schedule.Warnings;
import org.gantryris.site.ReportTemplate;
import org.gantryris.site.file.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScreeningTest extends ClinicalScenario {
    private final Screenings screenings = bean(Screenings.class);
    private final ExamRecords records = bean(ExamRecords.class);
    private final Exam exam = Exam.of("Abel^Ann").placeOn(this, 4, "CTC");

    /** All but the first question are answered with no. */
    private long screen(Exam of, Screening.Answer first, String clearance) {
        List<String> questions = site().screeningForm("contrast").orElseThrow().questions();
        clock.advance(Duration.ofSeconds(1));
        return screenings.record(
                key(of),
                "contrast",
                questions.stream()
                        .collect(Collectors.toMap(
                                question -> question,
                                question -> question.equals(questions.get(0)) ? first : Screening.Answer.NO)),
                clearance);
    }

    private void egfr(String value, int daysAgo) {
        clock.advance(Duration.ofSeconds(1));
        screenings.recordEgfr(key(exam), value, site().day(clock.instant()).minusDays(daysAgo));
    }

    @Test
    void aStartByHandNeedsItClearedOrAReason() {
        assertRefused("not-ready", () -> perform(exam, StepStatus.STARTED));
        assertRefused("not-ready", () -> perform(exam, StepStatus.COMPLETED));

        by(
                Role.TECHNOLOGIST,
                () -> bean(StepActions.class).perform(step(exam).id(), null, StepStatus.STARTED, "", "Unconscious"));
        perform(exam, StepStatus.COMPLETED);

        assertThat(history(exam, Event.OVERRIDDEN))
                .containsExactly("technologist: Contrast safety: not done. Unconscious");
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void aDeviceIsNeverRefusedButFlaggedOnce() {
        String uid = Uids.next();
        begin(uid, begun(exam));
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.STARTED_UNPREPARED);

        bean(ExceptionCases.class).dismiss(exceptions().get(0).id(), "Asked on paper");
        amend(uid, ended("COMPLETED", 1));

        assertThat(status(exam)).isEqualTo("COMPLETED");
        assertThat(exceptions()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "58,0,",
        "30,89,",
        ">90,1,",
        "29.9,0,eGFR is 29.9 mL/min/1.73m2",
        "<60,0,eGFR is <60 mL/min/1.73m2",
        "58,91,eGFR is too old"
    })
    void kidneyFunctionMustBeGoodAndFresh(String value, int daysAgo, String obstacle) {
        screen(exam, Screening.Answer.NO, "");
        assertThat(missing(exam)).containsExactly("Contrast safety: no eGFR");

        egfr(value, daysAgo);

        assertThat(missing(exam)).isEqualTo(obstacle == null ? List.of() : List.of("Contrast safety: " + obstacle));
    }

    @Test
    void aLaterResultFromTheLaboratoryOutweighsAClearance() {
        screen(exam, Screening.Answer.NO, "Young and well");
        assertThat(missing(exam)).isEmpty();
        clock.advance(Duration.ofMinutes(5));

        accepted(Messages.message(
                "ADT^A08",
                exam.pid(),
                Messages.segment(
                        "OBX",
                        1,
                        1,
                        2,
                        "NM",
                        3,
                        "33914-3^eGFR^LN",
                        5,
                        21,
                        6,
                        "mL/min/1.73m2",
                        11,
                        "F",
                        14,
                        "20310303090400")));

        assertThat(missing(exam)).singleElement().asString().contains("eGFR is 21");
    }

    @Test
    void theDeskRecordsAFindingButCannotClearOrWithdrawIt() {
        egfr("80", 0);
        long id = as(user(Role.RECEPTIONIST), () -> screen(exam, Screening.Answer.UNKNOWN, ""));
        assertThat(missing(exam)).containsExactly("Contrast safety: has findings");
        assertRefused("not-permitted", () -> by(Role.RECEPTIONIST, () -> screen(exam, Screening.Answer.YES, "Fine")));
        assertRefused(
                "not-permitted", () -> by(Role.RECEPTIONIST, () -> screenings.withdraw(key(exam), id, "Wrong row")));

        by(Role.TECHNOLOGIST, () -> screen(exam, Screening.Answer.YES, "Premedicated"));

        assertThat(missing(exam)).isEmpty();
    }

    @Test
    void answersAreConfirmedAtTheNextVisitAndRunOut() {
        egfr("80", 0);
        screen(exam, Screening.Answer.NO, "");
        clock.advance(Duration.ofDays(30));
        Exam next = exam.another().placeOn(this, 4, "CTC");
        assertThat(missing(next)).containsExactly("Contrast safety: to confirm");
        assertThat(screenings.of(step(next)).value().get(0).latest().recordedBy())
                .isEqualTo("administrator");

        clock.advance(Duration.ofDays(61));

        assertThat(missing(next)).containsExactly("Contrast safety: out of date");
    }

    @Test
    void answersForTheWrongPatientAreWithdrawnAndNeverFollowAMovedOrder() {
        egfr("80", 0);
        screenings.withdraw(key(exam), screen(exam, Screening.Answer.NO, ""), "Her sister's");
        assertThat(missing(exam)).containsExactly("Contrast safety: not done");

        screen(exam, Screening.Answer.NO, "");
        bean(OrderMoves.class)
                .move(
                        key(exam),
                        step(Exam.of("Boyd^Bob").placeOn(this)).patient().id(),
                        "His order");

        assertThat(missing(exam)).containsExactly("Contrast safety: not done");
    }

    @Test
    void aSiteHasFormsOfItsOwnAndANewQuestionIsAskedOfEverybody() {
        egfr("80", 0);
        screen(exam, Screening.Answer.NO, "");

        setUp(Section.SCREENING_FORMS, "{'name': 'contrast', 'title': 'Ours', 'questions': ['Fasting?']}");

        assertThat(missing(exam)).containsExactly("Ours: out of date");
        assertRefused("answers-incomplete", () -> screenings.record(key(exam), "contrast", Map.of(), ""));
        assertThatThrownBy(() -> setUp(
                        Section.PROCEDURES, "{'code': 'X', 'screening': ['contast'], 'steps': [{'modality': 'CT'}]}"))
                .hasMessageContaining("contast");
    }

    @Test
    void aReactionBecomesAnAllergyThatWarnsNextTime() {
        ExamRecord record = new ExamRecord(
                true, "Iohexol", new BigDecimal("80"), "L1", "intravenous", "Hives", Allergy.Severity.MILD, "");
        records.save(key(exam), 0L, record);
        records.save(key(exam), 0L, record);
        assertRefused("stale", () -> records.save(key(exam), 0L, ExamRecord.NONE));

        assertThat(bean(Warnings.class)
                        .ofHarm(step(exam.another().placeOn(this, 4, "CTC")).id())
                        .value())
                .containsExactly("The patient is allergic to Iohexol, and this exam uses Iohexol");
        assertThat(history(exam, Event.EXAM_RECORDED)).hasSize(1);
    }

    @Test
    void aTemplateTakesWhatWasGivenAndAsksForTheRest() {
        setUp(Section.REPORT_TEMPLATES, "{'name': 'CT', 'text': '{exam} with {contrast}. {prior} {other}'}");
        assertThat(bean(ExamTemplates.class).of(key(exam)).value())
                .extracting(ReportTemplate::text)
                .containsExactly("Chest CT with [contrast]. [prior] {other}");
        bean(StepActions.class).perform(step(exam).id(), null, StepStatus.COMPLETED, "", "Urgent");
        clock.advance(Duration.ofDays(9));
        Exam next = exam.another().placeOn(this, 4, "CTC");
        bean(StepActions.class).perform(step(next).id(), null, StepStatus.COMPLETED, "", "Urgent");
        records.save(key(next), null, new ExamRecord(true, "Iohexol", new BigDecimal("80.0"), "", "", "", null, ""));

        assertThat(bean(ExamTemplates.class).of(key(next)).value())
                .extracting(ReportTemplate::text)
                .containsExactly("Chest CT with Iohexol, 80 mL. Chest CT of 2031-03-03 {other}");
    }

    private void fromLaboratory(int egfr, String taken) {
        accepted(Messages.message(
                "ADT^A08",
                exam.pid(),
                Messages.segment(
                        "OBX", 1, 1, 2, "NM", 3, "33914-3^eGFR^LN", 5, egfr, 6, "mL/min/1.73m2", 11, "F", 14, taken)));
    }

    @Test
    void neitherATypedValueNorAWrongYearHidesTheLaboratorysResult() {
        egfr("81", 0);
        screen(exam, Screening.Answer.NO, "Looks well");
        fromLaboratory(15, "20310303070000");
        assertThat(missing(exam)).singleElement().asString().contains("eGFR is 15");
        fromLaboratory(88, "20320303080000");
        clock.advance(Duration.ofMinutes(1));
        fromLaboratory(12, "20310303083000");
        assertThat(missing(exam)).singleElement().asString().contains("eGFR is 12");
    }

    @Test
    void aYesBecomesANoOnlyWithAReason() {
        egfr("80", 0);
        screen(exam, Screening.Answer.YES, "");
        assertRefused("finding-reversed", () -> screen(exam, Screening.Answer.NO, ""));
        screen(exam, Screening.Answer.NO, "She had misheard");
        assertThat(missing(exam)).isEmpty();
    }

    @Test
    void aYesAtTheLastMrScreeningWarnsAtTheNextMr() {
        setUp(Section.PROCEDURES, "{'code': 'MRS', 'screening': ['mr'], 'steps': [{'modality': 'MR'}]}");
        List<String> questions = site().screeningForm("mr").orElseThrow().questions();
        screenings.record(
                key(exam),
                "mr",
                questions.stream()
                        .collect(Collectors.toMap(
                                question -> question,
                                question -> question.equals(questions.get(0))
                                        ? Screening.Answer.YES
                                        : Screening.Answer.NO)),
                "");
        assertThat(bean(Warnings.class)
                        .ofHarm(step(exam.another().placeOn(this, 4, "MRS")).id())
                        .value())
                .singleElement()
                .asString()
                .contains(questions.get(0));
    }

    @Test
    void aReactionThatStaysBehindAtAMoveIsAnExceptionAndNoneIsNoReaction() {
        records.save(key(exam), null, new ExamRecord(true, "Iohexol", null, "", "", "None", null, ""));
        assertThat(step(exam).patient().details().list(Detail.ALLERGIES)).isEmpty();
        records.save(key(exam), null, new ExamRecord(true, "Iohexol", null, "", "", "Anaphylaxis", null, ""));
        bean(OrderMoves.class)
                .move(
                        key(exam),
                        step(Exam.of("Boyd^Bob").placeOn(this)).patient().id(),
                        "His order");
        assertThat(exceptions())
                .singleElement()
                .extracting(ExceptionCase::reason)
                .asString()
                .contains("the allergy to Iohexol");
    }
}
