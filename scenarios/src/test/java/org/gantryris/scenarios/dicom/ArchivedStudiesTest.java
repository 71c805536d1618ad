package org.gantryris.scenarios.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.gantryris.archive.ArchiveClient;
import org.gantryris.archive.ArchivedStudies;
import org.gantryris.archive.ImageViews;
import org.gantryris.common.Identifier;
import org.gantryris.correction.Reopenings;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.performed.Performance;
import org.gantryris.report.Findings;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.site.file.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an archive's answers do to an exam. OrthancIT has the asking. */
class ArchivedStudiesTest extends ExamScenario {
    private final Exam exam = Exam.of("Poll^Pia").placeOn(this);
    private final ArchivedStudies studies = bean(ArchivedStudies.class);
    private Instant soundSince = NOW;
    private LocalDate studyDate;

    ArchivedStudiesTest() {
        setUp(
                Section.DICOM_PEERS,
                "{'aeTitle': 'PACS', 'role': 'archive', 'host': '127.0.0.1', 'port': 1, 'poll': {'quietSeconds': 300}}");
    }

    /** Each series is its modality, and has one image. */
    private void answer(Exam named, String... modalities) {
        List<ArchiveClient.Series> series = IntStream.range(0, modalities.length)
                .mapToObj(i -> new ArchiveClient.Series(named.studyUid() + "." + i, modalities[i], "", 1, false))
                .toList();
        studies.take(
                site().knownCaller("PACS").orElseThrow(),
                new ArchiveClient.Study(
                        named.studyUid(),
                        named.accession(),
                        studyDate,
                        new Performance.NamedPatient(new Identifier(named.patientId(), ""), named.name(), null, ""),
                        List.of(modalities),
                        false,
                        series.size(),
                        series.size()),
                new ArchiveClient.Answer<>(series, true),
                soundSince,
                site());
    }

    private void answerUntilQuiet(Exam named, String... modalities) {
        answer(named, modalities);
        clock.advance(Duration.ofMinutes(6));
        answer(named, modalities);
    }

    private List<String> kinds() {
        return exceptions().stream().map(open -> open.kind().name()).toList();
    }

    private long studyOf(Exam of) {
        return bean(ImageViews.class).of(key(of)).studies().get(0).id();
    }

    @Test
    void firstImagesStartAndOnlyAQuietTimeWithASoundArchiveCompletes() {
        answerUntilQuiet(exam, "DOC", "OT", "SR");
        assertThat(status(exam)).isEqualTo("SCHEDULED");
        answer(exam, "DOC", "OT", "SR", "CT");
        clock.advance(Duration.ofMinutes(4));
        answer(exam, "DOC", "OT", "SR", "CT", "CT");
        clock.advance(Duration.ofMinutes(6));
        soundSince = clock.instant();
        answer(exam, "DOC", "OT", "SR", "CT", "CT");
        assertThat(status(exam)).isEqualTo("STARTED");

        answerUntilQuiet(exam, "DOC", "OT", "SR", "CT", "CT");
        assertThat(status(exam)).isEqualTo("COMPLETED");
        assertThat(bean(History.class).ofPatient(step(exam).patient().id(), key(exam), ALL))
                .filteredOn(entry -> entry.event() == Event.STARTED || entry.event() == Event.COMPLETED)
                .hasSize(2)
                .allMatch(entry -> entry.note().startsWith("Inferred"));
        assertThat(kinds()).isEmpty();
    }

    @Test
    void aStudyWithTheDevicesOwnUidIsFoundByItsAccessionNumberAndOpened() {
        answerUntilQuiet(new Exam(exam.patientId(), exam.name(), "", exam.accession(), "1.2.3"), "CT");
        assertThat(status(exam)).isEqualTo("COMPLETED");
        assertThat(bean(ImageViews.class).of(key(exam)).studyUids()).containsExactly("1.2.3");
    }

    @Test
    void anotherPatientsStudyChangesNothingAndADismissalHolds() {
        Exam other = new Exam("OTHER", "Some^Body", "", exam.accession(), exam.studyUid());
        answerUntilQuiet(other, "CT");
        assertThat(status(exam)).isEqualTo("SCHEDULED");
        assertThat(kinds()).containsExactly("STUDY_OF_ANOTHER_PATIENT");
        bean(ExceptionCases.class).dismiss(exceptions().get(0).id(), "Seen");
        answer(other, "CT");
        assertThat(kinds()).isEmpty();
    }

    @Test
    void aStudyWithoutAnOrderIsFlaggedUntilThatComes() {
        Exam late = exam.another();
        answerUntilQuiet(late, "CT");
        answerUntilQuiet(exam.another(), "ECG");
        assertThat(kinds()).containsExactly("STUDY_WITHOUT_ORDER");
        answer(late.placeOn(this), "CT");
        assertThat(status(late)).isEqualTo("COMPLETED");
        assertThat(kinds()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"CA, CT, CANCELLED", "HD, CT, ORDERED", "XO, MR, SCHEDULED"})
    void imagesReviveNothingAndAnotherModalityCompletesNothing(String control, String modality, String status) {
        accepted(exam.order(control));
        answerUntilQuiet(exam, modality);
        assertThat(status(exam)).isEqualTo(status);
        assertThat(kinds()).containsExactly("UNEXPECTED_STUDY");
    }

    @Test
    void mppsOutranksItBeforeAndAfter() {
        answerUntilQuiet(exam, "CT");
        begin("1.2.9", begun(exam));
        answerUntilQuiet(exam, "CT", "CT");
        assertThat(status(exam)).isEqualTo("STARTED");
        amend("1.2.9", ended("DISCONTINUED", 2));
        answerUntilQuiet(exam, "CT", "CT", "CT");
        assertThat(status(exam)).isEqualTo("DISCONTINUED");
    }

    @Test
    void whatStaffTakeBackStaysSoUntilNewImagesCome() {
        answerUntilQuiet(exam, "CT");
        bean(Reopenings.class).reopen(step(exam).id(), null, "Not done");
        answerUntilQuiet(exam, "CT");
        assertThat(status(exam)).isEqualTo("SCHEDULED");
        answerUntilQuiet(exam, "CT", "CT");
        assertThat(status(exam)).isEqualTo("COMPLETED");
    }

    @Test
    void aStudyUnderTheWrongEntryIsMovedByHand() {
        Exam right = Exam.of("Right^Rita").placeOn(this);
        answerUntilQuiet(exam, "CT");
        long study = studyOf(exam);
        bean(Reopenings.class).unlinkStudy(study, "Wrong entry");
        answerUntilQuiet(exam, "CT");
        assertThat(kinds()).containsExactly("STUDY_OF_ANOTHER_PATIENT");
        studies.link(study, key(right), site());
        assertThat(List.of(status(exam), status(right))).containsExactly("SCHEDULED", "COMPLETED");
        assertThat(kinds()).isEmpty();
    }

    @Test
    void aLateSeriesIsNotTheLatePhase() {
        setUp(
                Section.PROCEDURES,
                "{'code': 'BONE', 'steps': [{'modality': 'CT'}, {'modality': 'CT', 'gapMinutes': 180}]}");
        Exam scan = Exam.of("Bone^Bea").placeOn(this, 4, "BONE");
        answerUntilQuiet(scan, "CT");
        answerUntilQuiet(scan, "CT", "CT");
        clock.advance(Duration.ofHours(3));
        answerUntilQuiet(scan, "CT", "CT");
        assertThat(stepStatuses(scan)).containsExactly("COMPLETED", "SCHEDULED");
        answerUntilQuiet(scan, "CT", "CT", "CT");
        assertThat(status(scan)).isEqualTo("COMPLETED");
    }

    @Test
    void imagesAfterTheReportAreFlaggedButNotKeyObjects() {
        answerUntilQuiet(exam, "CT");
        sign(exam, Findings.Status.APPROVED, "Normal.");
        answerUntilQuiet(exam, "CT", "KO");
        assertThat(kinds()).isEmpty();
        answerUntilQuiet(exam, "CT", "KO", "CT");
        assertThat(kinds()).containsExactly("IMAGES_AFTER_REPORT");
    }

    @Test
    void imagesThatAreDeletedTakeBackAStartAndQuestionACompletion() {
        answer(exam, "CT");
        studies.gone(studyOf(exam), site());
        assertThat(status(exam)).isEqualTo("SCHEDULED");
        Exam done = exam.another().placeOn(this);
        answerUntilQuiet(done, "CT");
        studies.gone(studyOf(done), site());
        assertThat(kinds()).containsExactly("IMAGES_GONE");
    }

    @Test
    void thePasswordStaysOutOfTheAudit() {
        setUp(
                Section.DICOM_PEERS,
                "{'aeTitle': 'WEB', 'poll': {'url': 'http://127.0.0.1:1/rs', 'user': 'ris', 'password': 'hunter2'}}");
        assertThat(sql.numbers("select id from audit a where a::text like '%WEB%'"))
                .isNotEmpty();
        assertThat(sql.numbers("select id from audit a where a::text like '%hunter2%'"))
                .isEmpty();
    }

    @Test
    void theIdentifiersOfTwoOrdersOrAnOldStudyCompleteNothing() {
        Exam other = exam.another().placeOn(this);
        answerUntilQuiet(new Exam(exam.patientId(), exam.name(), "", other.accession(), exam.studyUid()), "CT");
        studyDate = LocalDate.of(2019, 1, 1);
        answerUntilQuiet(new Exam(exam.patientId(), exam.name(), "", other.accession(), "1.2.3"), "CT");
        assertThat(List.of(status(exam), status(other))).containsOnly("SCHEDULED");
        assertThat(kinds()).containsExactly("UNEXPECTED_STUDY", "UNEXPECTED_STUDY");
    }
}
