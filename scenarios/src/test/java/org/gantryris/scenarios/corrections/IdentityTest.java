package org.gantryris.scenarios.corrections;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.gantryris.common.Identifier;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.inbox.Replay;
import org.gantryris.order.StepState;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.Registration;
import org.gantryris.schedule.Warnings;
import org.gantryris.site.SiteStore;
import org.gantryris.site.file.Section;
import org.gantryris.site.file.SiteFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IdentityTest extends Mistakes {
    private static final String CARL = "PID|1||CARL||Cole^Carl||19900101|M";

    private final Replay replay = bean(Replay.class);

    IdentityTest() {
        order(ANN + "\rPV1||O" + "|".repeat(17) + "VA", "A1");
    }

    private static String as(String id, String pid) {
        return pid.replaceFirst("\\|\\|[A-Z]+\\|", "||" + id + "|");
    }

    @ParameterizedTest
    @CsvSource({
        "Boyd^Bob|||M, AE",
        "Abel^Ann||19551130|M, AE",
        "Boyd^Bea||19551130|F, AE",
        "Ashby^Ann||19700312|F, AA",
        "Abel^Ann||19700312|M, AA",
        "Boyd^Bob|||U, AA"
    })
    void twoContradictionsMakeAnotherPersonInEveryKindOfMessage(String person, String code) {
        String pid = "PID|1||ANN||" + person;
        assertThat(answer(oru(pid, "A1", "P", "Normal."))).isEqualTo(code);
        assertThat(answer(message("SIU^S12", "SCH|AP1", pid, "AIS|1||CTHEAD|203103061000")))
                .isEqualTo(code);
        assertThat(answer(orm("NW", pid, "A2"))).isEqualTo(code);
    }

    @Test
    void soTheyDoOnAScanner() {
        begin(
                Uids.next(),
                new DataSet()
                        .setString(Tag.PATIENT_ID, "ANN")
                        .setString(Tag.PATIENT_NAME, "Roe^Rick")
                        .setString(Tag.PATIENT_SEX, "M")
                        .addItem(
                                Tag.SCHEDULED_STEP_ATTRIBUTES_SEQUENCE,
                                new DataSet().setString(Tag.ACCESSION_NUMBER, "A1"))
                        .setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "IN PROGRESS"));
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.PATIENT_MISMATCH);
    }

    @Test
    void onlyTheSenderWhoRegisteredAPatientMakesThemAnother() {
        String foreign = message("ADT^A08", as("ANN", BOB)).replace("FEED|", "CLINIC|");
        assertThat(answer(foreign)).isEqualTo("AE");
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.HELD_PATIENT);
        accepted(message("ADT^A08", as("ANN", CARL)));
        assertThat(view("ANN").name()).isEqualTo("Cole^Carl");
        replay.applyAgain(logged(foreign).id(), Replay.Trusted.MESSAGE);
        assertThat(view("ANN").name()).isEqualTo("Boyd^Bob");
    }

    @Test
    void aMessageUnderARetiredIdChangesNoDetailAndLosesNoAllergy() {
        order(BOB, "B1");
        merge("BOB", ANN);
        accepted(message("ADT^A08", BOB.replace("Boyd", "Byrd") + "|||9 Elm Road"));
        assertThat(exceptions()).isEmpty();
        order(BOB + "\rAL1|1||^Iodine", "B2");
        assertThat(view("ANN").name()).isEqualTo("Abel^Ann");
        assertThat(view("ANN").details().given()).isEmpty();
        assertThat(scannerReads("B2", Tag.ALLERGIES)).isEqualTo("Iodine");
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.WARNING_UNDER_RETIRED_ID);
        assertThat(answer(orm("NW", as("BOB", CARL), "B3")))
                .as("neither of the two")
                .isEqualTo("AE");
    }

    @ParameterizedTest
    @ValueSource(strings = {"A40", "A47"})
    void aSecondChangeOfARetiredIdSparesTheSurvivor(String event) {
        merge("BOB", ANN);
        merge("BOB", ANN);
        assertThat(exceptions()).isEmpty();
        assertThat(answer(message("ADT^" + event, CARL, "MRG|BOB"))).isEqualTo("AE");
        assertThat(onWorklist()).containsExactly("A1 ANN");
        assertThat(view("ANN").name()).isEqualTo("Abel^Ann");
    }

    @Test
    void aChainOfMergesInTheWrongOrderEndsRight() {
        order(BOB, "B1");
        accepted(at("1200", message("ADT^A40", CARL, "MRG|BOB")));
        accepted(at("1100", message("ADT^A40", BOB, "MRG|ANN")));
        assertThat(onWorklist()).containsExactly("A1 CARL", "B1 CARL");
        assertThat(view("CARL").name()).isEqualTo("Cole^Carl");
    }

    @ParameterizedTest
    @CsvSource({"A28, true, BOB", "A37, true, BOB", "A28, false, ANN"})
    void aRetiredIdThatComesBackHoldsItsOrdersUntilStaffDecide(String event, boolean undo, String owner) {
        order(BOB, "B1");
        merge("BOB", ANN);
        accepted(event.equals("A28") ? message("ADT^A28", BOB) : message("ADT^A37", ANN, BOB));
        ExceptionCase doubt = exceptions().get(0);
        assertThat(doubt.kind()).isEqualTo(ExceptionCase.Kind.MERGE_IN_DOUBT);
        assertThat(answer(orm("NW", BOB, "B2"))).isEqualTo("AE");
        send(orm("HD", BOB, "B2"));

        if (undo) {
            moves.unmerge(patient("ANN"), "BOB", WHY);
        } else {
            bean(ExceptionCases.class).dismiss(doubt.id(), "One person");
        }
        replay.resume();

        assertThat(owner("B2")).isEqualTo(owner);
        assertThat(step("B2").state()).isEqualTo(StepState.ON_HOLD);
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void aRegistrationFromBeforeTheMergeIsOnlyLate() {
        accepted(at("1200", message("ADT^A40", ANN, "MRG|BOB")));
        accepted(at("0900", message("ADT^A28", as("BOB", ANN))));
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void issuersCompareByNamespaceAndUniversalId() {
        order(as("66^^^MRN&1.2.3&ISO", ANN), "I1");
        order(as("66^^^MRN&1.2.9&ISO", BOB), "I2");
        order(as("66^^^&1.2.3&ISO", ANN), "I3");
        order(as("66^^^MRN&1.2.9&ISO", BOB), "I4");
        assertThat(step("I1").patient())
                .isEqualTo(step("I3").patient())
                .extracting(PatientView::name)
                .isEqualTo("Abel^Ann");
        assertThat(step("I2").patient())
                .isEqualTo(step("I4").patient())
                .extracting(PatientView::name)
                .isEqualTo("Boyd^Bob");
    }

    @Test
    void theRecordNumberWinsButAPatientStoredUnderTheAccountNumberIsStillFound() {
        assertThat(order(as("000112222^^^^SS~99^^^^MR", BOB), "I1")
                        .patient()
                        .identifier()
                        .value())
                .isEqualTo("99");
        // As the first release stored such a message.
        accepted(message("ADT^A28", "PID|1|88|V88||Cole^Carl"));
        sql.update("update patient_identifier set of_format_1 = true");
        assertThat(order(as("V88^^^HOSP^AN~88^^^HOSP^MR", CARL), "I2")
                        .patient()
                        .identifier()
                        .value())
                .isEqualTo("V88");
    }

    @Test
    void aSendersOwnIssuerKeepsItsPatientsApartAndFindsThoseItHad() {
        accepted(orm("NW", CARL, "C1").replace("FEED|", "CLINIC|"));
        setUp(Section.HL7_SENDERS, "{'name': 'CLINIC', 'patientIdIssuer': 'CLINIC'}");
        accepted(orm("NW", as("ANN", BOB), "B1").replace("FEED|", "CLINIC|"));
        accepted(orm("NW", CARL, "C2").replace("FEED|", "CLINIC|"));
        assertThat(step("B1").patient().identifier()).isEqualTo(new Identifier("ANN", "CLINIC"));
        assertThat(step("C2").patient()).isEqualTo(step("C1").patient());
    }

    @Test
    void theSamePersonUnderAnotherIssuerIsFlaggedUntilTheyAreMerged() {
        long twin = order(as("ANN^^^OTHER", ANN), "A2").patient().id();
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.LIKELY_DUPLICATE);
        deliver();
        bean(Registration.class).merge(twin, step("A1").patient().id());
        assertThat(exceptions()).isEmpty();
        assertThat(heard("HIS")).as("it has heard of the retired ID").containsExactly("A40 ANN");
    }

    @ParameterizedTest
    @CsvSource({"A18, MRG||||BOB", "A34, MRG|BOB", "A36, MRG|BOB||V1", "A39, MRG||||BOB"})
    void theOlderMergeEventsMerge(String event, String mrg) {
        order(BOB, "B1");
        accepted(message("ADT^" + event, ANN, mrg));
        assertThat(owner("B1")).isEqualTo("ANN");
    }

    @ParameterizedTest
    @CsvSource({"A44, MRG|ANN||VA", "A45, MRG|ANN||||VA"})
    void aVisitMovesWithItsExamsAndNoOthers(String event, String mrg) {
        order(ANN + "\rPV1||O" + "|".repeat(17) + "OTHER", "A2");
        accepted(message("ADT^" + event, BOB, mrg));
        accepted(message("ADT^" + event, BOB, mrg));
        assertThat(onWorklist()).containsExactly("A1 BOB", "A2 ANN");
        assertThat(scannerReads("A1", Tag.ADMISSION_ID)).isEqualTo("VA");
        assertThat(answer(message("ADT^" + event, BOB, mrg.replace("VA", "NONE"))))
                .isEqualTo("AE");
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.REFUSED_MESSAGES);
    }

    @Test
    void iamAddsAndDeletesOneAllergyAndAnOrderErasesNone() {
        accepted(message("ADT^A60", ANN, "IAM|1|DA|^Iodine|SV|Anaphylaxis|A"));
        accepted(message("ADT^A60", ANN, "IAM|1|DA|^Latex|||A", "IAM|2|DA|^Nuts|||A"));
        accepted(message("ADT^A60", ANN, "IAM|1|DA|^Nuts|||D"));
        order(ANN + "\rAL1|1||\"\"\rIAM|1|DA|^Latex|||D", "A2");
        assertThat(scannerReads("A1", Tag.ALLERGIES)).isEqualTo("Iodine, Latex");
    }

    @Test
    void aDeathWarnsAtTheDeskAndOnTheScannerUntilItIsTakenBack() {
        accepted(message("ADT^A08", ANN + "|".repeat(21) + "20310302|Y"));
        order(ANN + "|".repeat(22) + "N", "A2");
        assertThat(bean(Warnings.class).of(step("A1").id()).value())
                .anyMatch(warning -> warning.contains("died (2031-03-02)"));
        assertThat(scannerReads("A1", Tag.MEDICAL_ALERTS)).isEqualTo("Deceased: 2031-03-02");
        accepted(message("ADT^A08", ANN + "|".repeat(22) + "N"));
        assertThat(scannerReads("A1", Tag.MEDICAL_ALERTS)).isEmpty();
    }

    @Test
    void trainingMessagesAreTakenUntilTheFirstOfProductionOrWhereTheyAreAllowed() {
        UnaryOperator<String> training =
                id -> answer(message("ADT^A08", as(id, BOB)).replace("|P|2.5.1", "|T|2.5.1"));
        assertThat(training.apply("T1")).isEqualTo("AR");
        sql.update("update inbound_message set text = replace(text, '|P|', '|T|')");
        assertThat(training.apply("T2")).isEqualTo("AA");
        SiteStore sites = bean(SiteStore.class);
        sites.apply(SiteFile.of(
                Map.of("site", Map.of("hl7", Map.of("processingIds", List.of("P", "T")))), sites.vocabulary()));
        order(ANN, "A2");
        assertThat(training.apply("T3")).isEqualTo("AA");
    }
}
