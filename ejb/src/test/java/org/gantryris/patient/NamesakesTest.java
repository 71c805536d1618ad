package org.gantryris.patient;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamesakesTest {
    @ParameterizedTest
    @CsvSource({"Hartley^Nora, true", "HARTLY^N, true", "Hértley^Nils, true", "Hartley^Dora, false", "Hardy^Nora, false"
    })
    void aLetterOfTheFamilyNameMayDiffer(String other, boolean similar) {
        assertThat(Namesakes.among(Map.of(1L, "Hartley^Nora", 2L, other))).hasSize(similar ? 2 : 0);
    }
}
