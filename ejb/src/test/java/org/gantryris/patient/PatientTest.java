package org.gantryris.patient;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import org.gantryris.access.Actor;
import org.gantryris.common.Change;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PatientTest {
    private static final Identifier ID = new Identifier("1", "");

    @ParameterizedTest
    @CsvSource({
        "Müller^Ann, 1970-03-12, F, false",
        "MULLER^ANN^B, 1999-01-01, F, false",
        "Ashby^Ann, 1970-03-12, F, false",
        "Müller^Ann, 1970-03-12, M, false",
        "Boyd^Bob, , , false",
        "Boyd^Bob, , O, false",
        ", 1999-01-01, , false",
        "Boyd^Bob, 1999-01-01, F, true",
        "Müller^Bob, 1970-03-12, M, true",
        "Müller^Ann, 1999-01-01, M, true"
    })
    void twoOfNameBirthDateAndSexMakeSomebodyElse(String name, LocalDate born, String sex, boolean somebodyElse) {
        Patient patient = new Patient(ID);
        patient.update(
                new PatientFacts(
                        ID,
                        Change.to("Müller^Ann"),
                        Change.to(LocalDate.of(1970, 3, 12)),
                        Change.to("F"),
                        Details.NONE),
                Actor.sender("HIS", ""),
                Instant.EPOCH);
        assertThat(patient.isSomebodyElse(name, born, sex)).isEqualTo(somebodyElse);
    }
}
