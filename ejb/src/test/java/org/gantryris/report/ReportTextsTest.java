package org.gantryris.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.gantryris.order.Side;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTextsTest {
    private static final List<String> TEMPLATES = List.of("Findings:\n[findings]", "Normal study.");

    @Test
    void aValueStaysText() {
        assertThat(ReportTexts.fill("{question} {side} {x}", Map.of("question", "$1 \\ {side}", "side", "")))
                .isEqualTo("$1 \\ {side} [side] {x}");
    }

    @ParameterizedTest
    @CsvSource({
        "' Normal  study. ',still the template",
        "Normal study.Normal study.,still the template",
        "Findings: [findings] and more,[findings]"
    })
    void whatIsLeftOfATemplateIsRefused(String text, String cause) {
        assertThatThrownBy(() -> ReportTexts.requireWritten(text, TEMPLATES)).hasMessageContaining(cause);
    }

    @Test
    void otherBracketsAreText() {
        assertThatCode(() -> ReportTexts.requireWritten("Normal study. Uptake of [18F]FDG.", TEMPLATES))
                .doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource({
        "A tear in the right knee,LEFT,true",
        "The left knee is bright,LEFT,false",
        "Right knee,BOTH,false",
        "Right knee,,false"
    })
    void onlyTheOtherSideContradicts(String text, Side ordered, boolean contradicts) {
        assertThat(ReportTexts.namesOtherSide(text, ordered)).isEqualTo(contradicts);
    }
}
