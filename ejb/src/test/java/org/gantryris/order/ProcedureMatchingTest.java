package org.gantryris.order;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.common.Details;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProcedureMatchingTest {
    private final ImagingOrder order = Exams.order();
    private final RequestedProcedure head = Exams.procedure(order, "A1", "HEAD");

    private static ProcedureRequest asking(String accessionNumber, String studyUid, String code) {
        return new ProcedureRequest(
                accessionNumber,
                "",
                studyUid,
                List.of(new Code(code, "", "")),
                Change.keep(),
                Change.keep(),
                Details.NONE,
                List.of());
    }

    @Test
    void aChangeMayRecodeTheOnlyProcedureButANewOrderAddsOne() {
        assertThat(ProcedureMatching.find(order, asking("", "", "KNEE"), List.of(), true))
                .contains(head);
        assertThat(ProcedureMatching.find(order, asking("", "", "KNEE"), List.of(), false))
                .isEmpty();
    }

    @Test
    void amongSeveralTheStudyDecidesThenTheAccessionNumberThenTheCode() {
        RequestedProcedure knee = Exams.procedure(order, "A2", "KNEE");
        assertThat(ProcedureMatching.find(order, asking("A1", knee.studyUid(), "HEAD"), List.of(), true))
                .contains(knee);
        assertThat(ProcedureMatching.find(order, asking("A2", "", "HEAD"), List.of(), true))
                .contains(knee);
        assertThat(ProcedureMatching.find(order, asking("", "", "KNEE"), List.of(), true))
                .contains(knee);
        assertThatThrownBy(() -> ProcedureMatching.find(order, asking("", "", "HIP"), List.of(), true))
                .hasMessageContaining("does not say which");
    }

    @Test
    void theSameCodeTwiceInOneMessageIsTwoProcedures() {
        assertThat(ProcedureMatching.find(order, asking("", "", "HEAD"), List.of(head), false))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "CT knee, LEFT, 'CT knee, left'",
        "CT knee LT, LEFT, CT knee LT",
        "Cleft palate, LEFT, 'Cleft palate, left'",
        "CT knee right, LEFT, 'CT knee right, left'",
        "CT knee, , CT knee"
    })
    void aTitleNamesTheSideOnceAndHidesNoContradiction(String description, Side side, String title) {
        assertThat(Side.append(description, side)).isEqualTo(title);
    }
}
