package org.gantryris.scenarios.hl7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Messages.pid;
import static org.gantryris.scenarios.Messages.segment;

import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.order.StepView;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What follows an ampersand or a tilde that the sender failed to escape is kept, or the sender is told. */
class StrayDelimitersTest extends ExamScenario {
    private final Exam exam = Exam.of("Abel^Ann");

    private StepView step() {
        return steps(exam.accession()).get(0);
    }

    @ParameterizedTest
    @CsvSource({
        "AL1,Penicillin & iodinated contrast,Penicillin & iodinated contrast",
        "AL1,Nuts&iodine,Nuts&iodine",
        "AL1,^Penicillin~^Iodinated contrast,Penicillin/Iodinated contrast",
        "AL1,~Iodine,Iodine",
        "IAM,Latex~Iodine & gadolinium,Latex/Iodine & gadolinium"
    })
    void noAllergenIsLost(String segment, String sent, String stored) {
        accepted(exam.order("NW") + segment(segment, 1, 1, 3, sent));

        assertThat(step().patient().details().list(Detail.ALLERGIES)).containsExactly(stored.split("/", -1));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"1 A & B St^^Town;1 A & B St, Town", "1 High St&High St&1^^Town;1 High St, Town"})
    void anAmpersandBetweenSpacesIsPartOfAnAddress(String sent, String stored) {
        accepted(exam.order("NW").replace(exam.pid(), exam.pid() + "|||" + sent));

        assertThat(step().patient().details().text(Detail.ADDRESS)).isEqualTo(stored);
    }

    @ParameterizedTest
    @CsvSource({"Baby A & B^Twin,Baby A & B^Twin", "van Dam&van&Dam^Eva,van Dam^Eva"})
    void anAmpersandBetweenSpacesIsPartOfAName(String sent, String stored) {
        accepted(exam.order("NW").replace("Abel^Ann", sent));

        assertThat(step().patient().name()).isEqualTo(stored);
    }

    @Test
    void theSenderHearsThatAPatientIdEndsAtAnAmpersand() {
        String order = exam.order("NW").replace(exam.pid(), pid("P7&2", "Abel^Ann", "19700101"));

        assertThat(accepted(order)).contains("PID-3 is read as P7;");
    }

    @Test
    void anExamAndItsReasonStayWhole() {
        String answer = accepted(exam.order("NW", 4, "CT abdomen & pelvis", 24, "CT", 31, "Pain & fever"));

        assertThat(answer).doesNotContain("left out");
        assertThat(step().procedure().code().value()).isEqualTo("CT abdomen & pelvis");
        assertThat(step().procedure().details().codes(Detail.REASON))
                .map(Code::text)
                .containsExactly("Pain & fever");
    }

    @ParameterizedTest
    @CsvSource({"19,R9&B,OBR-19 is read as R9", "20,S1~S2,OBR-20 is read as S1", "4,CTHEAD&P,OBR-4 is read as CTHEAD"})
    void theSenderHearsThatAnIdentifierEndsAtADelimiter(int field, String sent, String warning) {
        assertThat(accepted(exam.order("NW", field, sent))).contains(warning);
    }
}
