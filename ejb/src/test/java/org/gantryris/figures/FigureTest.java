package org.gantryris.figures;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FigureTest {
    private static String csv(String label) {
        return new Figure(
                        Figure.Kind.DOSE,
                        "Dose",
                        List.of("Procedure", "A", "B"),
                        List.of(new Figure.Line(label, Arrays.asList(new BigDecimal("-1E+3"), null))))
                .csv();
    }

    @Test
    void quotesTextAndLeavesNumbersPlain() {
        assertThat(csv("Knee, \"left\""))
                .isEqualTo("\uFEFF\"Procedure\",\"A\",\"B\"\r\n\"Knee, \"\"left\"\"\",-1000,\r\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", " =1", "\tx", "\n=1", "＝1"})
    void textIsNeverAFormula(String label) {
        assertThat(csv(label)).endsWith("\r\n\"'" + label + "\",-1000,\r\n");
    }
}
