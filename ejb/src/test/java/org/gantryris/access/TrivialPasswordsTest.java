package org.gantryris.access;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrivialPasswordsTest {
    @ParameterizedTest
    @CsvSource({
        "1234567890, true",
        "Password123, true",
        "aaaaaaaaaaaa, true",
        "qwertyuiop, true",
        "Marlowe2030, true",
        "lamp orbit thistle, false",
        "k8#Tz0q!vB, false"
    })
    void judgesWhatIsLeftBesideTheNameUsualWordsAndRuns(String password, boolean trivial) {
        assertThat(TrivialPasswords.isTrivial(password, "marlowe")).isEqualTo(trivial);
    }
}
