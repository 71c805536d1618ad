package org.gantryris.patient;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SearchTextTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "1970-03-25",
                "25.3.1970",
                "3/25/1970",
                "19700325",
                "25031970",
                "25 Mar 1970",
                "March 25th, 1970",
                "25. 03. 1970",
                "25MAR1970",
                "25 März 1970"
            })
    void readsABirthDateBesideAName(String date) {
        assertThat(SearchText.of("Ångström " + date + " Eva"))
                .isEqualTo(new SearchText(List.of(LocalDate.of(1970, 3, 25)), List.of("angstrom", "eva")));
    }

    @Test
    void anAmbiguousDateMeansEachDay() {
        assertThat(SearchText.of("3/4/70").birthDates())
                .extracting(LocalDate::toString)
                .containsExactlyInAnyOrder("1970-03-04", "1970-04-03", "2070-03-04", "2070-04-03");
    }

    @Test
    void anImpossibleDateIsNone() {
        assertThat(SearchText.of("30.2.1970").birthDates()).isEmpty();
    }

    @Test
    void aNameThatBeginsLikeAMonthStaysAName() {
        assertThat(SearchText.of("Martin 12 3 1970").words()).containsExactly("martin");
    }

    @Test
    void punctuationNeverReachesTheQuery() {
        assertThat(SearchText.of("O'Neil & !Mueller:*").namePrefixes())
                .isEqualTo("(o:*) & (neil:*) & (mueller:* | muller:*)");
    }
}
