package org.gantryris.scenarios.corrections;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.gantryris.common.Detail;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Replay;
import org.gantryris.order.StepState;
import org.gantryris.site.file.Section;
import org.gantryris.store.Fragment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LateMessagesTest extends Mistakes {
    private final Replay replay = bean(Replay.class);

    private String update(String time, String... segments) {
        return at(time, message("ADT^A08", segments));
    }

    @Test
    void anOlderUpdateIsAcknowledgedLoggedAndCanBeAppliedByHand() {
        accepted(update("1200", ANN.replace("Abel", "Ashby"), "AL1|1||^Iodine", "AL1|2||^Latex"));
        String older = update("0900", ANN + "|||9 Elm Road", "AL1|1||^Latex");

        assertThat(accepted(older)).contains("Overtaken", "name", "allergies");

        assertThat(view("ANN").name()).isEqualTo("Ashby^Ann");
        assertThat(view("ANN").details().list(Detail.ALLERGIES)).containsExactly("Iodine", "Latex");
        assertThat(view("ANN").details().text(Detail.ADDRESS))
                .as("what nothing newer has said")
                .isEqualTo("9 Elm Road");
        assertThat(logged(older).outcome()).isEqualTo(Outcome.Kind.OVERTAKEN);
        assertThat(exceptions()).isEmpty();
        assertThat(replay.applyAgain(logged(older).id(), Replay.Trusted.NEITHER).kind())
                .isEqualTo(Outcome.Kind.APPLIED);
        assertThat(view("ANN").name()).isEqualTo("Abel^Ann");
    }

    @ParameterizedTest
    @CsvSource({
        "20310303120000, 20310303115959, Ashby",
        "20310303120000, 20310303120000, Abel",
        "20310303120030, 203103031200, Abel",
        "20310303120000, '', Abel",
        "20310303120000, 20310303, Abel",
        "20310303120000, noon, Abel",
        "20311026024500, 20311026021500, Abel",
        "20311026024500+0200, 20311026021500+0200, Ashby"
    })
    void equalMissingAndAmbiguousTimesGoByArrival(String first, String second, String stands) {
        accepted(message("ADT^A08", "EVN|A08|" + first, ANN.replace("Abel", "Ashby")));
        accepted(message("ADT^A08", "EVN|A08|" + second, ANN));
        assertThat(view("ANN").name()).startsWith(stands);
    }

    @Test
    void theClocksOfTwoSendersAreNotCompared() {
        accepted(update("1200", ANN.replace("Abel", "Ashby")));
        accepted(update("0900", ANN).replace("FEED|", "CLINIC|"));
        assertThat(view("ANN").name()).isEqualTo("Abel^Ann");
    }

    @Test
    void aLateOrderIsPlacedWithoutBringingBackTheOldName() {
        accepted(update("1200", ANN.replace("Abel", "Ashby")));
        String order = at("0900", orm("NW", ANN + "\rAL1|1||^Iodine", "A1"));
        accepted(order);
        assertThat(logged(order).outcome()).isEqualTo(Outcome.Kind.APPLIED);
        assertThat(scannerReads("A1", Tag.PATIENT_NAME) + " " + scannerReads("A1", Tag.ALLERGIES))
                .isEqualTo("Ashby^Ann Iodine");
    }

    @Test
    void anOlderListKeepsWhatANewerOrderHasAdded() {
        accepted(at("1200", orm("NW", ANN + "\rAL1|1||^Iodine", "A1")));
        accepted(update("0900", ANN, "AL1|1||^Latex"));
        assertThat(scannerReads("A1", Tag.ALLERGIES)).isEqualTo("Latex, Iodine");
    }

    @ParameterizedTest
    @ValueSource(strings = {"V1", ""})
    void aLateTransferOrAdmissionUndoesNoDischarge(String visit) {
        String stay = "|".repeat(16) + visit;
        accepted(at("0800", message("ADT^A01", ANN, "PV1||I|Ward 1" + stay)));
        accepted(at("1200", message("ADT^A03", ANN, "PV1||I|Ward 3" + stay)));
        accepted(at("1000", message("ADT^A02", ANN, "PV1||I|Ward 2" + stay)));
        accepted(at("0800", message("ADT^A01", ANN, "PV1||I|Ward 1" + stay)));
        assertThat(sql.list(
                        Fragment.of("select status || ' ' || (details ->> 'LOCATION') as stay from visit"),
                        row -> row.text("stay")))
                .containsExactly("DISCHARGED Ward 3");
    }

    @Test
    void aCancelThatOvertakesItsOrderTakesEffectWithIt() {
        String cancel = at("1200", orm("CA", ANN, "A1"));
        assertThat(send(cancel)).contains("MSA|AE|", "takes effect if what it names comes");
        accepted(at("0900", orm("NW", ANN, "A1")));
        assertThat(step("A1").state()).isEqualTo(StepState.CANCELLED);
        assertThat(exceptions()).isEmpty();

        accepted(at("0900", orm("NW", ANN, "A1")));
        accepted(at("1000", orm("XO", ANN, "A1", 13, "Headache")));
        assertThat(onWorklist()).as("nor does a late repeat revive it").isEmpty();
        accepted(at("1300", orm("NW", ANN, "A1")));
        accepted(at("1200", orm("CA", ANN, "A1")));
        assertThat(onWorklist()).as("a newer order does").containsExactly("A1 ANN");
    }

    @Test
    void aCancelFromBeforeAnOrderIsNotAboutIt() {
        send(at("0800", orm("CA", ANN, "A1")));
        accepted(at("0900", orm("NW", ANN, "A1")));
        assertThat(onWorklist()).containsExactly("A1 ANN");
    }

    @Test
    void aChangeThatOvertakesItsOrderStandsAndGainsWhatOnlyTheOrderSaid() {
        accepted(at("1200", orm("XO", ANN, "A1", 4, "KNEE^CT knee", 24, "CT", 46, "R")));
        accepted(at("0900", orm("NW", ANN, "A1", 13, "Pacemaker", 46, "L")));
        assertThat(scannerReads("A1", Tag.REQUESTED_PROCEDURE_DESCRIPTION) + "; "
                        + scannerReads("A1", Tag.MEDICAL_ALERTS))
                .isEqualTo("CT knee, right; Pacemaker");
    }

    @Test
    void whatFollowsAHeldOrderTakesEffectWithIt() {
        order(ANN, "A0");
        String doubtful = BOB.replace("||BOB", "||ANN");
        String order = orm("NW", doubtful, "A1");
        send(order);
        send(orm("XO", doubtful, "A1", 13, "Headache"));
        send(orm("CA", doubtful, "A1"));

        replay.applyAgain(logged(order).id(), Replay.Trusted.RECORD);

        assertThat(step("A1").state()).isEqualTo(StepState.CANCELLED);
        assertThat(step("A1").procedure().details().text(Detail.CLINICAL_INFORMATION))
                .isEqualTo("Headache");
        assertThat(view("ANN").name()).isEqualTo("Abel^Ann");
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void aLateHoldOrAppointmentLosesToWhatFollowedIt() {
        accepted(at("0800", orm("NW", ANN, "A1")));
        accepted(at("1000", orm("RL", ANN, "A1")));
        accepted(at("0900", orm("HD", ANN, "A1")));
        for (String sent : List.of("1200", "1100")) {
            accepted(at(
                    sent,
                    message(
                            "SIU^S13",
                            "SCH|AP1" + "|".repeat(25) + "PLA1",
                            ANN,
                            "AIS|1||CTHEAD|20310306" + sent,
                            "AIG|1||CT1")));
        }
        assertThat(step("A1").start()).isEqualTo("2031-03-06T11:00:00Z");
    }

    @Test
    void theWeightThatWasTakenLastCountsWhoeverReportsIt() {
        String weight = "\rOBX|1|NM|29463-7||%s|kg|||||F|||%s";
        order(ANN + weight.formatted(70, "203103010800") + weight.formatted(60, "202903010800"), "A1");
        accepted(orm("NW", ANN + weight.formatted(65, "203003010800"), "A2").replace("FEED|", "CLINIC|"));
        assertThat(accepted(orm("NW", ANN + weight.formatted(7000, "203103020800"), "A3")))
                .contains("impossible");
        assertThat(scannerReads("A1", Tag.PATIENT_WEIGHT)).isEqualTo("70");
    }

    @ParameterizedTest
    @CsvSource({"header, 2031-07-01T07:00:00Z", "Europe/London, 2031-07-01T06:00:00Z", "site, 2031-07-01T05:00:00Z"})
    void aSenderHasItsOwnZone(String zone, Instant start) {
        setUp(Section.HL7_SENDERS, "{'name': 'FEED', 'timeZone': '" + zone + "'}");
        accepted(orm("NW", ANN, "A1", 36, "203107010700").replace("MAIN|||||", "MAIN|||20310701050000+0000||"));
        assertThat(step("A1").start()).isEqualTo(start);
    }

    @Test
    void anOrderThatAMoveOfItsVisitHasOvertakenIsHeld() {
        String visit = "\rPV1||O" + "|".repeat(17) + "V1";
        accepted(at("0900", orm("NW", ANN + visit, "A1")));
        accepted(at("1200", message("ADT^A45", BOB, "MRG|ANN||||V1")));
        assertThat(send(at("1000", orm("NW", ANN + visit, "A2")))).contains("MSA|AE|", "has since been moved");
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.HELD_ORDER);
    }
}
