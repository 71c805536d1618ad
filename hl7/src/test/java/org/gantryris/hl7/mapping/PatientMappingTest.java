package org.gantryris.hl7.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.hl7.Samples.SITE;
import static org.gantryris.hl7.Samples.error;
import static org.gantryris.hl7.Samples.message;
import static org.gantryris.hl7.Samples.segment;

import java.util.ArrayList;
import java.util.List;
import org.gantryris.common.Change;
import org.gantryris.common.Detail;
import org.gantryris.common.Identifier;
import org.gantryris.patient.PatientFacts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PatientMappingTest {
    private static final String PID = "PID|1||P1";

    private final List<String> warnings = new ArrayList<>();

    private PatientFacts facts(String... segments) {
        PatientMapping mapping = new PatientMapping(message("ADT^A08", segments), SITE, warnings::add);
        return mapping.facts(mapping.onlyPid());
    }

    @ParameterizedTest
    @CsvSource({
        "P1, P1, HOSP",
        "X1^^^CLINIC, X1, CLINIC",
        "X1^^^CLINIC~P1^^^HOSP, P1, HOSP",
        "~X1^^^CLINIC~X2^^^LAB, X1, CLINIC"
    })
    void theIdIsTheSitesOwnOrElseTheFirst(String written, String id, String issuer) {
        assertThat(facts("PID|1||" + written).id()).isEqualTo(new Identifier(id, issuer));
    }

    @Test
    void aMessageNamesExactlyOnePatient() {
        assertThat(error(() -> facts("PID|1"))).startsWith("101 PID-3");
        assertThat(error(() -> facts(PID, "PID|2||P2"))).contains("more than one patient");
    }

    @ParameterizedTest
    @CsvSource({
        "Map^Mia^Jo^III^Dr, Map^Mia^Jo^Dr^III",
        "Nick^Mimi^^^^^N~Map^Mia^^^^^L, Map^Mia",
        "Sato^Hana~佐藤^花, Sato^Hana=佐藤^花",
        "Sato^Hana~さとう^はな^^^^^^P, Sato^Hana==さとう^はな"
    })
    void theNameIsTheLegalOneInEachWriting(String written, String name) {
        assertThat(facts(PID + "||" + written).name()).isEqualTo(Change.to(name));
    }

    @ParameterizedTest
    @CsvSource({"f, F", "M, M", "A, O", "N, O", "U,"})
    void theSexIsOneOfDicomsThree(String written, String sex) {
        assertThat(facts(segment("PID", 3, "P1", 8, written)).sex()).isEqualTo(Change.to(sex));
    }

    @Test
    void anEmptyFieldKeepsAValueAndTwoQuotesClearIt() {
        assertThat(facts(PID).birthDate()).isEqualTo(Change.keep());
        assertThat(facts(segment("PID", 3, "P1", 7, "\"\"")).birthDate()).isEqualTo(Change.to(null));
    }

    @Test
    void aMissingB6DoesNotSayNotPregnant() {
        assertThat(facts(PID, segment("PV1", 15, "B6")).details().text(Detail.PREGNANCY))
                .isEqualTo("3");
        assertThat(facts(PID, segment("PV1", 15, "A2")).details().given())
                .contains(Detail.SPECIAL_NEEDS)
                .doesNotContain(Detail.PREGNANCY);
    }

    @ParameterizedTest
    @CsvSource({
        "^Body Weight, 70.5, kg, WEIGHT_KG, 70.5",
        "29463-7, 154, [lb_av], WEIGHT_KG, 69.853",
        "^Weight, 154, Pounds, WEIGHT_KG, 69.853",
        "^Body Weight, 3200, ^g, WEIGHT_KG, 3.2",
        "^Body Height, 172, cm, HEIGHT_M, 1.72",
        "8302-2, 70, inches, HEIGHT_M, 1.778"
    })
    void weightAndHeightAreConverted(String what, String amount, String unit, Detail detail, String converted) {
        assertThat(facts(PID, segment("OBX", 3, what, 5, amount, 6, unit))
                        .details()
                        .text(detail))
                .isEqualTo(converted);
    }

    @Test
    void aWeightInAnUnknownUnitIsLeftOutWithAWarning() {
        assertThat(facts(PID, "OBX|1|NM|^Body Weight||11|stone").details().given())
                .doesNotContain(Detail.WEIGHT_KG);
        assertThat(warnings).singleElement().asString().contains("OBX-6: the unit \"stone\" is not known");
    }
}
