package org.gantryris.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class TextsTest {
    @Test
    void aCutShowsAndSplitsNoCharacter() {
        assertThat(Texts.cut("a" + "𠮷".repeat(Texts.LONGEST)))
                .hasSizeLessThanOrEqualTo(Texts.LONGEST)
                .endsWith("𠮷 [cut]");
        assertThat(Texts.cut("a".repeat(Texts.LONGEST))).doesNotContain("[cut]");
    }

    @Test
    void aReportKeepsItsImpression() {
        assertThat(Texts.cutReport("Findings" + "a".repeat(Texts.LONGEST_REPORT) + "Impression"))
                .hasSizeLessThanOrEqualTo(Texts.LONGEST_REPORT)
                .startsWith("Findings")
                .contains("[cut]")
                .endsWith("Impression");
    }

    @Test
    void aUsersTextIsRefusedRatherThanCut() {
        assertThatThrownBy(() -> Texts.typed("reason", "a".repeat(Texts.LONGEST + 1)))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("10240");
    }
}
