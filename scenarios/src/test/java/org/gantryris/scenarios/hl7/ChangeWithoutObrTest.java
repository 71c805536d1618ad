package org.gantryris.scenarios.hl7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Messages.message;
import static org.gantryris.scenarios.Messages.segment;

import java.time.Instant;
import java.util.List;
import org.gantryris.common.Uids;
import org.gantryris.order.Priority;
import org.gantryris.order.StepState;
import org.gantryris.order.StepView;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The start and priority in an ORC that comes alone are those of all the order's exams. */
class ChangeWithoutObrTest extends ExamScenario {
    private static final String MORNING = "204006010900";
    private static final Instant AT_NINE = Instant.parse("2040-06-01T07:00:00Z");
    private static final Instant AT_FOUR = Instant.parse("2040-06-01T14:00:00Z");

    private final Exam exam = Exam.of("Abel^Ann");
    private final Exam second = new Exam(exam.patientId(), exam.name(), exam.placer(), "SECOND", Uids.next());

    private String change(String control, String status, String sent) {
        return message(
                        "ORM^O01",
                        exam.pid(),
                        segment("ORC", 1, control, 2, exam.placer(), 5, status, 7, "^^^204006011600^^S"))
                .replace("20300101120000", sent);
    }

    private String laterChange() {
        return change("XO", "", "20300101130000");
    }

    private StepView stepOf(Exam which) {
        return steps(which.accession()).get(0);
    }

    @ParameterizedTest
    @CsvSource({"XO,''", "SC,SC"})
    void movesEveryExam(String control, String status) {
        accepted(exam.order("NW", 36, MORNING));
        accepted(second.order("NW", 36, MORNING));

        accepted(change(control, status, "20300101130000"));

        assertThat(List.of(stepOf(exam), stepOf(second))).allSatisfy(step -> {
            assertThat(step.start()).isEqualTo(AT_FOUR);
            assertThat(step.procedure().priority()).isEqualTo(Priority.STAT);
            assertThat(step.procedure().code().value()).isEqualTo("CTHEAD");
        });
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void leavesACancelledExamAlone() {
        accepted(exam.order("NW", 36, MORNING));
        accepted(second.order("NW", 36, MORNING));
        accepted(second.order("CA"));

        accepted(laterChange());

        assertThat(stepOf(exam).start()).isEqualTo(AT_FOUR);
        assertThat(stepOf(second).state()).isEqualTo(StepState.CANCELLED);
    }

    @Test
    void saysSoIfEveryExamHasBegun() {
        accepted(exam.order("NW", 36, MORNING));
        begin(Uids.next(), exam.begun(clock.instant()));

        assertThat(accepted(laterChange())).contains("none has changed");
        assertThat(stepOf(exam).procedure().priority()).isNull();
    }

    @Test
    void takesEffectWhenTheOrderThatItOvertookComes() {
        assertThat(send(laterChange())).contains("MSA|AE");

        accepted(exam.order("NW", 36, MORNING));

        assertThat(stepOf(exam).start()).isEqualTo(AT_FOUR);
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void yieldsToANewerMessage() {
        accepted(exam.order("NW", 36, MORNING));

        assertThat(accepted(change("XO", "", "20300101110000"))).contains("Overtaken");
        assertThat(stepOf(exam).start()).isEqualTo(AT_NINE);
    }
}
