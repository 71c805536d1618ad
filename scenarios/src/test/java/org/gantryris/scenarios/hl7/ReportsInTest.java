package org.gantryris.scenarios.hl7;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Messages.message;
import static org.gantryris.scenarios.Messages.pid;
import static org.gantryris.scenarios.Messages.segment;
import static org.gantryris.scenarios.Messages.unique;

import java.util.List;
import org.gantryris.common.Refusal;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.inbox.MessageLog;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Replay;
import org.gantryris.report.ReportVersion;
import org.gantryris.report.ReportViews;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.scenarios.Oru;
import org.junit.jupiter.api.Test;

/** Reports that come as ORU^R01. */
class ReportsInTest extends ExamScenario {
    private final Exam exam = Exam.of("Report^Rosa").placeOn(this);
    private final Replay replay = bean(Replay.class);

    @Test
    void keepsPreliminaryFinalAndCorrectedVersions() {
        accepted(Oru.of(exam, "P", Oru.text("First look")));
        assertThat(status(exam)).isEqualTo("SCHEDULED");
        accepted(Oru.of(
                exam,
                "F",
                Oru.text("Liver \\T\\ spleen\\.br\\3 \\F\\ 4 cm"),
                Oru.text(""),
                Oru.text("One~Two"),
                "OBX|4|NM|D^Diameter||12|mm",
                "OBX|5|TX|GDT||Withdrawn||||||D",
                Oru.attachment(Oru.PDF.substring(0, 10)),
                Oru.attachment(Oru.PDF.substring(10))));
        accepted(Oru.of(exam, "C", Oru.text("Corrected")));
        assertThat(accepted(Oru.of(exam, "P", Oru.text("Late")))).contains("the approved report stands");
        assertThat(texts(exam))
                .containsExactly("Corrected", "Liver & spleen\n3 | 4 cm\n\nOne\nTwo\nDiameter: 12 mm", "First look");
        List<ReportVersion> versions = bean(ReportViews.class).versions(key(exam));
        assertThat(versions)
                .extracting(v -> v.findings().status() + " " + v.amendment())
                .containsExactly("APPROVED true", "APPROVED false", "PRELIMINARY false");
        assertThat(versions.get(0).findings().approver()).isEqualTo("Reader^Rita");
        assertThat(versions.get(0).findings().approvedAt()).isEqualTo(local("2026-01-02T10:30"));
        assertThat(bean(ReportViews.class).document(key(exam), 2).value())
                .asString(UTF_8)
                .isEqualTo(Oru.PDF);
        assertThat(status(exam)).isEqualTo("REPORTED");
    }

    @Test
    void takesSeveralRequestsInOneMessage() {
        Exam second = exam.another().placeOn(this);
        Exam third = exam.another().placeOn(this);
        accepted(Oru.of(
                exam,
                "F",
                Oru.text("Findings"),
                Oru.obr(exam, "F"),
                Oru.text("Impression"),
                Oru.obr(second, "F"),
                segment("OBR", 2, third.placer(), 25, "F"),
                Oru.text("Read together")));
        assertThat(texts(exam)).containsExactly("Findings\n\nImpression");
        assertThat(texts(second)).containsExactly("Read together");
        assertThat(texts(third)).containsExactly("Read together");
    }

    @Test
    void holdsWhatIsInDoubt() {
        Exam other = Exam.of("Other^Otto").placeOn(this);
        Exam sibling = exam.another().placeOn(this);
        String report = Oru.of(exam, "F", Oru.text("Whose?"));
        held(report.replace(exam.pid(), other.pid()));
        held(report.replace(exam.pid(), pid(exam.patientId(), "Somebody^Else", "19991231")));
        held(report.replace(exam.pid(), "PID|1"));
        held(report + "ZDS|" + sibling.studyUid());
        held(message(
                "ORU^R01", exam.pid(), segment("OBR", 2, exam.placer(), 18, unique("A"), 25, "F"), Oru.text("Whose?")));
        exam.another().placeOn(this, 18, exam.accession());
        long several = held(Oru.of(exam, "F", Oru.text("Which?")));
        assertThat(bean(MessageLog.class).get(several).reason()).contains("Several procedures");
        assertThat(ofPatient(exam.patientId()))
                .extracting(each -> each.procedure().status().name())
                .containsOnly("SCHEDULED");
        assertThat(texts(other)).isEmpty();
    }

    @Test
    void appliesAHeldReportOnceItsOrderExists() {
        Exam late = exam.another();
        long message = held(Oru.of(late, "F", Oru.text("Early")));
        late.placeOn(this);
        replay.applyAgain(message, Replay.Trusted.NEITHER);
        assertThat(texts(late)).containsExactly("Early");
        assertThat(exceptions(ExceptionCase.Kind.UNMATCHED_REPORT, message)).isEmpty();
    }

    @Test
    void linksEachUnmatchedReportOfAMessage() {
        Exam second = exam.another().placeOn(this);
        long message =
                held(Oru.of(exam.another(), "F", Oru.text("One"), Oru.obr(exam.another(), "F"), Oru.text("Two")));
        refused(Refusal.Reason.UNKNOWN, () -> replay.link(message, List.of(0L, 0L)));
        replay.link(message, List.of(key(exam)));
        assertThat(bean(MessageLog.class).get(message).outcome()).isEqualTo(Outcome.Kind.HELD);
        assertThat(texts(exam)).isEmpty();
        replay.link(message, List.of(key(exam), key(second)));
        assertThat(texts(exam)).containsExactly("One");
        assertThat(texts(second)).containsExactly("Two");
        assertThat(exceptions(ExceptionCase.Kind.UNMATCHED_REPORT, message)).isEmpty();
    }

    @Test
    void namesWhatIsWrongWithAReport() {
        assertThat(send(Oru.of(exam, "F", Oru.text("")))).contains("MSA|AE|", "neither text nor a PDF");
        assertThat(send(Oru.of(exam, "Q", Oru.text("Text")))).contains("MSA|AE|", "OBR-25");
        assertThat(send(Oru.of(exam, "F", "OBX|1|ED|PDF||^Application^PDF^Base64^not*base64")))
                .contains("MSA|AE|", "not valid Base64");
        assertThat(accepted(Oru.of(exam, "X", Oru.text("Cancelled")))).contains("brings no report");
        assertThat(texts(exam)).isEmpty();
    }

    private long held(String report) {
        assertThat(send(report)).contains("MSA|AE|", "Held as an exception");
        long id = logged(report).id();
        assertThat(exceptions(ExceptionCase.Kind.UNMATCHED_REPORT, id)).hasSize(1);
        return id;
    }

    private List<String> texts(Exam of) {
        return bean(ReportViews.class).versions(key(of)).stream()
                .map(version -> version.findings().text())
                .toList();
    }
}
