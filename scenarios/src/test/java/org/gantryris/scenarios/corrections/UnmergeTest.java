package org.gantryris.scenarios.corrections;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.access.Role;
import org.gantryris.common.ValueChange;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.patient.Allergy;
import org.gantryris.patient.Observation;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.patient.Registration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnmergeTest extends Mistakes {
    private static final String CARL = "PID|1||CARL||Cole^Carl||19900101|M";

    UnmergeTest() {
        order(ANN + "\rAL1|1||^Latex\rPV1||O" + "|".repeat(17) + "VA", "A1");
        order(
                BOB + "|||9 Elm Road\rAL1|1||^Iodine|SV|Anaphylaxis\rOBX|1|NM|29463-7||90|kg\rPV1||O" + "|".repeat(17)
                        + "VB",
                "B1");
    }

    @Test
    void theRetiredPatientReturnsWithWhatWasTheirs() {
        order(BOB, "B0");
        accepted(oru(BOB, "B0", "F", "Bleed."));
        merge("BOB", ANN);
        assertThat(scannerReads("A1", Tag.ALLERGIES)).isEqualTo("Latex, Iodine");
        deliver();

        by(Role.SCHEDULER, () -> moves.unmerge(patient("ANN"), "BOB", WHY));

        assertThat(onWorklist()).containsExactly("A1 ANN", "B1 BOB");
        assertThat(Stream.of(Tag.ALLERGIES, Tag.PATIENT_WEIGHT, Tag.PATIENT_ADDRESS, Tag.ADMISSION_ID)
                        .map(tag -> scannerReads("A1", tag)))
                .containsExactly("Latex", "", "", "VA");
        assertThat(Stream.of(Tag.ALLERGIES, Tag.PATIENT_WEIGHT, Tag.PATIENT_ADDRESS, Tag.ADMISSION_ID)
                        .map(tag -> scannerReads("B1", tag)))
                .containsExactly("Iodine", "90", "9 Elm Road", "VB");
        assertThat(served("ANN")).isEmpty();
        assertThat(served("BOB")).containsExactly("Bleed.");
        assertThat(exceptions()).isEmpty();
        assertThat(bean(History.class).ofPatient(patient("ANN"), null, ALL))
                .anyMatch(entry ->
                        entry.event() == Event.PATIENT_UNMERGED && entry.note().equals(WHY))
                .anyMatch(entry -> entry.changes().contains(new ValueChange("allergies", "Latex; Iodine", "Latex")));
        assertThat(heard("HIS")).containsExactly("OMG XX SC BOB", "ORU RE W ANN", "OMG XX CM BOB", "ORU RE F BOB");
        assertThat(heard("STORE"))
                .containsExactly(
                        "A28 BOB",
                        "A08 ANN",
                        "OMI CA CA ANN",
                        "OMI NW SC BOB",
                        "ORU RE W ANN",
                        "OMI CA CA ANN",
                        "OMI NW SC BOB",
                        "OMI XO CM BOB",
                        "ORU RE F BOB");
        assertThat(pacsHeard())
                .startsWith("PATIENT_CREATED BOB", "PATIENT_UPDATED BOB", "PATIENT_UPDATED ANN")
                .contains("STUDY_UPDATED SCHEDULED BOB", "INTERPRETATION_UPDATED BOB", "STUDY_UPDATED READ BOB");
        assertRefused("not-merged", () -> moves.unmerge(patient("ANN"), "BOB", WHY));
        assertThat(order(BOB, "B2").patient().name()).isEqualTo("Boyd^Bob");
    }

    @Test
    void whatWasAddedSinceIsListedForAPersonToAssign() {
        merge("BOB", ANN);
        long since = order(ANN + "\rAL1|1||^Gadolinium\rPV1||O" + "|".repeat(17) + "VB", "SINCE")
                .procedure()
                .id();

        assertThat(moves.unmerge(patient("ANN"), "BOB", WHY).addedSince()).containsExactly(since);

        assertThat(owner("SINCE")).isEqualTo("ANN");
        for (String either : List.of("ANN", "BOB")) {
            assertThat(bean(ExceptionCases.class).open(new ExceptionCases.Filter(null, patient(either), null), ALL))
                    .extracting(ExceptionCase::kind)
                    .containsExactly(ExceptionCase.Kind.CHANGED_WHILE_MERGED, ExceptionCase.Kind.ORDERED_WHILE_MERGED);
        }
        assertThat(exceptions().get(0).reason()).contains("allergies");
        moves.move(since, patient("BOB"), "It is his");
        assertThat(kinds())
                .containsExactly(ExceptionCase.Kind.WARNINGS_LEFT_BEHIND, ExceptionCase.Kind.CHANGED_WHILE_MERGED);
    }

    @ParameterizedTest
    @CsvSource({"BOB, CARL, BOB, Latex", "ANN, ANN, ANN, ''"})
    void anyLinkOfAChainIsUndone(String returning, String ownerOfA1, String ownerOfB1, String carlsAllergies) {
        order(CARL, "C1");
        merge("BOB", ANN);
        merge("ANN", CARL);

        moves.unmerge(patient("CARL"), returning, WHY);

        assertThat(List.of(owner("A1"), owner("B1"), owner("C1"))).containsExactly(ownerOfA1, ownerOfB1, "CARL");
        assertThat(scannerReads("C1", Tag.ALLERGIES)).isEqualTo(carlsAllergies);
        moves.unmerge(patient(ownerOfA1), returning.equals("BOB") ? "ANN" : "BOB", WHY);
        assertThat(onWorklist()).containsExactly("A1 ANN", "B1 BOB", "C1 CARL");
        assertThat(exceptions()).isEmpty();
        assertThat(scannerReads("A1", Tag.ALLERGIES)).isEqualTo("Latex");
    }

    @Test
    void aMergeIntoAnIdThatWasUnknownIsUndoneToo() {
        merge("BOB", CARL);
        moves.unmerge(patient("CARL"), "BOB", WHY);
        assertThat(step("B1").patient().name()).isEqualTo("Boyd^Bob");
        assertThat(scannerReads("B1", Tag.ALLERGIES)).isEqualTo("Iodine");
        PatientView carl = bean(PatientViews.class).get(patient("CARL"));
        assertThat(carl.details().given()).isEmpty();
        assertThat(carl.birthDate()).isEqualTo("1990-01-01");
    }

    @Test
    void anIdThatWasNeverSeenStopsLeadingToTheSurvivor() {
        merge("CARL", ANN);
        moves.unmerge(patient("ANN"), "CARL", WHY);
        assertThat(order(CARL, "C1").patient().identifier().value()).isEqualTo("CARL");
    }

    @Test
    void aChangeOfIdIsNoMergeAndSaysSo() {
        accepted(message("ADT^A47", BOB.replace("||BOB", "||BOB2"), "MRG|BOB"));
        assertRefused("no-retired-record", () -> moves.unmerge(patient("BOB2"), "BOB", WHY));
    }

    @Test
    void aVisitThatBothHadGoesBackToEach() {
        order(ANN + "\rPV1||O" + "|".repeat(17) + "VB", "A2");
        merge("BOB", ANN);
        moves.unmerge(
                patient("ANN"),
                String.valueOf(bean(PatientViews.class)
                        .retiredInto(patient("ANN"))
                        .get(0)
                        .id()),
                WHY);
        assertThat(List.of(scannerReads("A2", Tag.ADMISSION_ID), scannerReads("B1", Tag.ADMISSION_ID)))
                .containsExactly("VB", "VB");
    }

    @Test
    void theTwoCanBeMergedAndSeparatedAgain() {
        for (int i = 0; i < 2; i++) {
            merge("BOB", ANN);
            assertThat(owner("B1")).isEqualTo("ANN");
            moves.unmerge(patient("ANN"), "BOB", WHY);
            assertThat(owner("B1")).isEqualTo("BOB");
        }
    }

    @Test
    void anAllergyThatSomebodyHasSaidMoreAboutStaysOnBoth() {
        merge("BOB", ANN);
        clock.advance(Duration.ofMinutes(1));
        bean(Registration.class).recordAllergy(patient("ANN"), new Allergy("Iodine", Allergy.Severity.SEVERE, "Shock"));
        moves.unmerge(patient("ANN"), "BOB", WHY);
        assertThat(view("ANN").observations()).extracting(Observation::effect).contains("severe, Shock");
        assertThat(scannerReads("B1", Tag.ALLERGIES)).isEqualTo("Iodine");
    }
}
