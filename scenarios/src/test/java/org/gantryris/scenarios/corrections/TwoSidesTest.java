package org.gantryris.scenarios.corrections;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gantryris.common.Detail;
import org.gantryris.order.Side;
import org.gantryris.order.StepState;
import org.gantryris.order.StepViews;
import org.gantryris.scenarios.Messages;
import org.junit.jupiter.api.Test;

/** One order with a left and a right exam of one code. */
class TwoSidesTest extends Mistakes {
    TwoSidesTest() {
        accepted(knee("NW", "L"));
        accepted(knee("NW", "R"));
    }

    private String knee(String control, String side) {
        return message(
                "ORM^O01", ANN, "ORC|" + control + "|P1", Messages.segment("OBR", 4, "KN^Knee", 24, "CT", 46, side));
    }

    private List<String> exams() {
        return bean(StepViews.class).ofPatient(patient("ANN"), ALL).stream()
                .map(steps -> steps.get(0).procedure())
                .map(exam -> exam.side() + " " + exam.status())
                .sorted()
                .toList();
    }

    @Test
    void aChangeMeansTheExamOfItsSideAndMustSayWhich() {
        accepted(knee("NW", "L"));
        accepted(knee("XO", "R"));
        assertThat(send(knee("XO", ""))).contains("MSA|AE|", "does not say which");
        assertThat(exams()).containsExactly("LEFT SCHEDULED", "RIGHT SCHEDULED");
    }

    @Test
    void aCancelAndAReportMeanTheExamOfTheirSide() {
        accepted(knee("CA", "R"));
        String report = message(
                "ORU^R01", ANN, Messages.segment("OBR", 2, "P1", 4, "KN", 25, "F", 46, "R"), "OBX|1|TX|GDT||Tear.");
        assertThat(send(report)).contains("MSA|AE|", "is cancelled");
        assertThat(exams()).containsExactly("LEFT SCHEDULED", "RIGHT CANCELLED");
    }

    @Test
    void aSideThatIsNotUnderstoodLeavesNoOldOne() {
        accepted(orm("NW", BOB, "B1") + "\rOBX|1|ST|Q^Side||Left knee");
        assertThat(step("B1").procedure().side()).isEqualTo(Side.LEFT);
        assertThat(accepted(orm("XO", BOB, "B1", 46, "PRAWA"))).contains("codes.side");
        assertThat(step("B1").procedure().side()).isNull();
        assertThat(step("B1").procedure().details().list(Detail.ANSWERS)).isEmpty();
        assertThat(send(orm("XO", BOB, "B1", 46, "L", 45, "RT"))).contains("MSA|AE|", "different sides");
    }

    @Test
    void aCancelWithTheNumberOfOneExamAndTheCodeOfAnotherTakesNothing() {
        order(BOB, "B1");
        accepted(orm("NW", BOB, "B1", 4, "MRKNEE", 18, "B2"));
        assertThat(answer(orm("CA", BOB, "B1", 4, "MRKNEE"))).isEqualTo("AE");
        assertThat(step("B1").state()).isEqualTo(StepState.SCHEDULED);
    }
}
