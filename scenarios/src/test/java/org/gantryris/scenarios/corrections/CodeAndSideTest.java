package org.gantryris.scenarios.corrections;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.gantryris.access.Role;
import org.gantryris.common.Change;
import org.gantryris.common.ValueChange;
import org.gantryris.correction.CodeChanges;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.history.Event;
import org.gantryris.order.Side;
import org.gantryris.order.StepState;
import org.gantryris.order.StepView;
import org.gantryris.performed.PerformedView;
import org.gantryris.site.file.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodeAndSideTest extends Mistakes {
    private final CodeChanges codes = bean(CodeChanges.class);

    @ParameterizedTest
    @CsvSource({
        "46, L^Left^HL70495, left",
        "15, ^^^^&Right, right",
        "45, LT^Left side^C4, left",
        "45, 26~LT~RT, both sides",
        "45, 50, both sides"
    })
    void theSideReachesTheScanner(int field, String value, String words) {
        order(ANN, "A1", 4, "73700^CT knee", field, value);
        assertThat(step("A1").procedure().title()).isEqualTo("CT knee, " + words);
        bookings.book(step("A1").id(), null, "CT1", NOW, null);
        assertThat(scannerReads("A1", Tag.REQUESTED_PROCEDURE_DESCRIPTION)).isEqualTo("CT knee, " + words);
    }

    @Test
    void noCutTakesTheSideAway() {
        order(ANN, "A1", 4, "CTHEAD^" + "Very long ".repeat(8) + "left", 46, "L");
        assertThat(scannerReads("A1", Tag.REQUESTED_PROCEDURE_DESCRIPTION))
                .hasSizeLessThanOrEqualTo(64)
                .endsWith(", left");
        DataSet entry = worklist("CT1", new DataSet().setEmpty(Tag.REQUESTED_LATERALITY_CODE_SEQUENCE))
                .get(0);
        assertThat(entry.get(Tag.REQUESTED_LATERALITY_CODE_SEQUENCE)
                        .items()
                        .get(0)
                        .getString(Tag.CODE_VALUE, ""))
                .isEqualTo("7771000");
    }

    @Test
    void aWrongSideIsPutRightEverywhere() {
        long exam = order(ANN, "A1", 46, "L").procedure().id();
        deliver();

        by(Role.TECHNOLOGIST, () -> codes.change(exam, "CTHEAD", Change.to(Side.RIGHT), "The right side hurts"));

        assertThat(scannerReads("A1", Tag.REQUESTED_PROCEDURE_DESCRIPTION)).isEqualTo("Head CT, right");
        assertThat(entry("A1", Event.ORDER_CHANGED).changes())
                .containsExactly(new ValueChange("side", "LEFT", "RIGHT"));
        assertThat(heard("HIS")).containsExactly("OMG XX SC ANN");
        assertThat(heard("STORE")).containsExactly("OMI XO SC ANN");
        assertThat(new String(queued("HIS").get(0), UTF_8)).contains("|R^Right^HL70495");
        assertThat(pacsHeard()).containsExactly("STUDY_UPDATED SCHEDULED ANN");
    }

    @ParameterizedTest
    @CsvSource({"15, ORDERED", "30, SCHEDULED"})
    void aLongerExamKeepsItsBookingOnlyIfTheTimeIsFree(int nextAfterMinutes, StepState expected) {
        setUp(
                Section.PROCEDURES,
                "{'code': 'CTLONG', 'name': 'Long CT', 'steps': [{'modality': 'CT', 'minutes': 30}]}");
        bookings.book(order(ANN, "A1").id(), null, "CT1", NOW, null);
        bookings.book(order(BOB, "B1").id(), null, "CT1", NOW.plusSeconds(60L * nextAfterMinutes), null);
        codes.change(exam("A1"), "CTLONG", Change.keep(), WHY);
        assertThat(step("A1"))
                .extracting(StepView::state, StepView::minutes, StepView::reserved)
                .containsExactly(expected, 30, expected == StepState.SCHEDULED);
    }

    @Test
    void aBegunExamIsNotRelabelledButTheNewOrderIsShown() {
        long exam = order(ANN, "A1", 4, "CTHEAD^CT knee left").procedure().id();
        PerformedView scan = complete(start("A1"));
        assertRefused("exam-begun", () -> codes.change(exam, "MRKNEE", Change.keep(), WHY));

        assertThat(accepted(orm("XO", ANN, "A1", 4, "CTHEAD^CT knee right"))).contains("stays so");

        assertThat(step("A1").procedure().title()).isEqualTo("CT knee left");
        assertThat(step("A1").procedure().orderedAs().title()).isEqualTo("CT knee right");
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.CHANGED_AFTER_START);

        reopenings.unlink(scan.id(), "It was not her");
        assertThat(scannerReads("A1", Tag.REQUESTED_PROCEDURE_DESCRIPTION)).isEqualTo("CT knee right");
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.UNLINKED);
    }

    @Test
    void aRepeatOrAnotherWordingAfterTheStartIsNoException() {
        order(ANN, "A1", 46, "L");
        start("A1");
        accepted(orm("XO", ANN, "A1", 46, "L"));
        accepted(orm("XO", ANN, "A1", 4, "CTHEAD^CT of the head"));
        assertThat(exceptions()).isEmpty();
        accepted(orm("XO", ANN, "A1", 4, "MRKNEE"));
        assertThat(step("A1").modality()).isEqualTo("CT");
        accepted(orm("XO", ANN, "A1"));
        assertThat(exceptions()).as("the placer has taken its change back").isEmpty();
    }

    @Test
    void aNewDescriptionWithASideReplacesTheStoredSide() {
        order(ANN, "A1", 46, "L");
        accepted(orm("XO", ANN, "A1", 4, "CTHEAD^CT knee right"));
        assertThat(scannerReads("A1", Tag.REQUESTED_PROCEDURE_DESCRIPTION)).isEqualTo("CT knee right");
    }
}
