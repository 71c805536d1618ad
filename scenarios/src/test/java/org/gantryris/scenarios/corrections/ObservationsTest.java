package org.gantryris.scenarios.corrections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.gantryris.access.Role;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.ValueChange;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.history.History;
import org.gantryris.patient.Allergy;
import org.gantryris.patient.Observation;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.patient.Registration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ObservationsTest extends Mistakes {
    private final Registration registration = bean(Registration.class);

    private static String inVisit(String number) {
        return ANN + "\rPV1||O" + "|".repeat(17) + number;
    }

    /** As a program does: it sends back all that it was shown, with one detail changed. */
    private void edit(Detail detail, String value) {
        PatientView ann = bean(PatientViews.class).get(patient("ANN"));
        registration.edit(
                ann.id(),
                ann.version(),
                new Registration.Person(
                        ann.name(),
                        ann.birthDate(),
                        ann.sex(),
                        ann.details().toBuilder().text(detail, value).build()));
    }

    @Test
    void eachKeepsItsOwnSourceAndTime() {
        order(ANN + "\rAL1|1||^Iodine|SV|Anaphylaxis\rOBX|1|NM|29463-7||70|kg", "A1");
        Instant ordered = clock.instant();
        order(ANN + "\rAL1|1||^Iodine", "A2");
        by(
                Role.TECHNOLOGIST,
                () -> registration.recordAllergy(patient("ANN"), new Allergy("Latex", Allergy.Severity.MILD, "")));
        edit(Detail.ALERTS, "Pacemaker");

        assertThat(step("A1").patient().observations())
                .extracting(Observation::value, Observation::effect, Observation::source, Observation::at)
                .containsExactly(
                        tuple("Iodine", "severe, Anaphylaxis", "HL7 FEED^MAIN", ordered),
                        tuple("Latex", "mild", "technologist", clock.instant()),
                        tuple("Pacemaker", "", "administrator", clock.instant()),
                        tuple("70", "", "HL7 FEED^MAIN", ordered));
    }

    @Test
    void theHistoryHasTheAllergyThatWasCleared() {
        order(ANN + "\rAL1|1||^Iodine", "A1");
        edit(Detail.ALLERGIES, "");
        assertThat(bean(History.class)
                        .ofPatient(patient("ANN"), null, ALL)
                        .get(0)
                        .changes())
                .containsExactly(new ValueChange("allergies", "Iodine", ""));
    }

    @Test
    void notPregnantHoldsForOneVisit() {
        order(inVisit("V1"), "A1");
        edit(Detail.PREGNANCY, "1");
        order(inVisit("V1"), "A2");
        order(inVisit("V2"), "A3");
        assertThat(Stream.of("A1", "A2", "A3").map(exam -> scannerReads(exam, Tag.PREGNANCY_STATUS)))
                .containsExactly("1", "1", "");
        accepted(message("ADT^A03", inVisit("V1")));
        assertThat(scannerReads("A1", Tag.PREGNANCY_STATUS)).isEmpty();
    }

    @Test
    void saidAtRegistrationItHoldsForTheVisitThatFollowsButNotForAnExamNextMonth() {
        registration.register(
                "ANN",
                new Registration.Person(
                        "Abel^Ann",
                        null,
                        "F",
                        Details.builder().text(Detail.PREGNANCY, "1").build()));
        order(ANN, "A1");
        order(ANN, "A2", 36, "203104031000");
        assertThat(Stream.of("A1", "A2").map(exam -> scannerReads(exam, Tag.PREGNANCY_STATUS)))
                .containsExactly("1", "");
    }

    @ParameterizedTest
    @CsvSource({"1, ''", "3, 3"})
    void editingAPhoneNumberRenewsNothingAndOnlyPregnantOutlastsTheDay(String said, String nextDay) {
        order(inVisit("V1"), "A1");
        edit(Detail.PREGNANCY, said);
        clock.advance(Duration.ofHours(20));
        edit(Detail.PHONES, "555-0100");
        clock.advance(Duration.ofHours(5));
        assertThat(scannerReads("A1", Tag.PREGNANCY_STATUS)).isEqualTo(nextDay);
    }
}
