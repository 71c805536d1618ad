package org.gantryris.scenarios.corrections;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Replay;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.report.Drafts;
import org.gantryris.report.Findings;
import org.gantryris.scenarios.Messages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportFeedTest extends Mistakes {
    ReportFeedTest() {
        order(ANN, "A1");
        complete(start("A1"));
    }

    /** Signed at this time of 3 March, written HHmm. */
    private String signed(String time, String status, String obx) {
        return message(
                "ORU^R01",
                ANN,
                "OBR|1" + "|".repeat(17) + "A1||||" + (time.isEmpty() ? "" : "20310303" + time + "00") + "|||" + status,
                obx);
    }

    private static String text(String words) {
        return "OBX|1|TX|GDT||" + words;
    }

    private static String addendum(String words) {
        return "OBX|1|TX|CTHEAD&ADT||" + words;
    }

    @ParameterizedTest
    @CsvSource({"1000, 1200", "'', ''"})
    void aFinalThatComesAgainAfterItsCorrectionIsOvertaken(String first, String second) {
        accepted(signed(first, "Final", text("No bleed.")));
        accepted(signed(second, "C", text("Small bleed.")));
        String again = signed(first, "F", text("No bleed."));
        accepted(again);
        assertThat(served("ANN")).containsExactly("Small bleed.");
        assertThat(logged(again).outcome()).isEqualTo(Outcome.Kind.OVERTAKEN);
        bean(Replay.class).applyAgain(logged(again).id(), Replay.Trusted.NEITHER);
        assertThat(served("ANN")).containsExactly("No bleed.");
    }

    @Test
    void whatARadiologistSignedHereLaterStands() {
        clock.set(NOW.plus(Duration.ofHours(3)));
        Drafts drafts = bean(Drafts.class);
        drafts.sign(exam("A1"), drafts.save(exam("A1"), 0, "Small bleed."), Findings.Status.APPROVED);
        accepted(signed("1000", "F", text("No bleed.")));
        assertThat(served("ANN")).containsExactly("Small bleed.");
    }

    @Test
    void anAddendumAddsOnceAndWaitsForItsReport() {
        send(signed("1200", "F", addendum("Ward told.")));
        assertThat(served("ANN")).isEmpty();
        accepted(signed("1000", "F", text("Mass.")));
        accepted(signed("1200", "F", addendum("Ward told.")));
        accepted(signed("1000", "F", text("Mass.")));
        assertThat(served("ANN")).containsExactly("Mass.\n\nAddendum:\nWard told.");
        assertThat(exceptions()).isEmpty();
        accepted(signed("1100", "C", text("Mass on the left.")));
        assertThat(served("ANN")).containsExactly("Mass on the left.\n\nAddendum:\nWard told.");

        accepted(signed("1130", "F", addendum("Ward not reached.")));
        assertThat(served("ANN"))
                .containsExactly("Mass on the left.\n\nAddendum:\nWard not reached.\n\nAddendum:\nWard told.");
    }

    @ParameterizedTest
    @CsvSource({"C, OBX|1|TX|GDT||Tumour.||||||W", "F, OBX|1|TX|GDT||||||||D", "X, NTE|1"})
    void aReportingSystemWithdrawsAlsoBeforeItsReportComes(String status, String obx) {
        accepted(signed("1000", "F", text("Tumour.")));
        deliver();
        accepted(signed("1200", status, obx));
        assertThat(heard("HIS")).containsExactly("ORU RE W ANN");
        accepted(signed("1100", "C", text("Large tumour.")));
        assertThat(served("ANN")).isEmpty();
        accepted(signed("1300", "F", text("Normal.")));
        accepted(signed("1200", status, obx));
        assertThat(served("ANN")).containsExactly("Normal.");
        assertThat(exceptions()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"012", "210", "102"})
    void noFragmentIsFinalAndThePiecesJoinInAnyOrder(String order) {
        List<String> pieces = List.of(
                signed("1000", "F", text("There is no") + "\rDSC|p1"),
                message("ORU^R01", "ADD| doubt ab\rADD|out\rDSC|p2").replace("|2.5.1", "|2.5.1||p1"),
                message("ORU^R01", "ADD| the bleed.", "OBX|2|TX|GDT||Call.").replace("|2.5.1", "|2.5.1||p2"));
        for (char piece : order.toCharArray()) {
            assertThat(served("ANN")).isEmpty();
            accepted(pieces.get(piece - '0'));
        }
        assertThat(served("ANN")).containsExactly("There is no doubt about the bleed.\nCall.");
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void aReportOnACancelledExamIsHeld() {
        bookings.cancel(order(BOB, "B1").procedure().id(), WHY);
        String report = oru(BOB, "B1", "F", "Normal.");
        assertThat(send(report)).contains("MSA|AE|", "is cancelled");
        bean(Replay.class).link(logged(report).id(), List.of(exam("B1")));
        assertThat(served("BOB")).containsExactly("Normal.");
    }

    private void document(String event, String id, String parent, String order, String completion, String words) {
        accepted(message(
                "MDM^" + event,
                ANN,
                "TXA|1|DI" + "|".repeat(10) + id + "|" + parent + "|" + order + "|||" + completion,
                text(words)));
    }

    @Test
    void aDocumentIsFollowedThroughItsAddendumReplacementAndCancel() {
        document("T02", "D1", "", "PLA1", "PA", "Probably normal.");
        assertThat(step("A1").procedure().status()).isEqualTo(ProcedureStatus.COMPLETED);
        document("T04", "D1", "", "", "LA", "Normal.");
        document("T06", "D2", "D1", "", "AU", "Ward told.");
        assertThat(served("ANN")).containsExactly("Normal.\n\nAddendum:\nWard told.");
        document("T10", "D3", "D1", "", "LA", "A cyst.");
        assertThat(served("ANN")).containsExactly("A cyst.");
        document("T11", "D3", "", "", "LA", "");
        assertThat(served("ANN")).isEmpty();
    }

    @Test
    void whatIsSaidAboutAnAddendumLeavesTheReport() {
        document("T02", "D1", "", "PLA1", "LA", "Main.");
        document("T06", "D2", "D1", "", "PA", "Rib?");
        document("T04", "D2", "", "PLA1", "LA", "Left rib.");
        document("T08", "D2", "", "", "LA", "Right rib.");
        assertThat(served("ANN")).containsExactly("Main.\n\nAddendum:\nRight rib.");
        document("T10", "D3", "D2", "", "LA", "Two ribs.");
        document("T11", "D2", "", "", "LA", "");
        assertThat(served("ANN")).containsExactly("Main.\n\nAddendum:\nTwo ribs.");
        document("T11", "D3", "", "", "LA", "");
        assertThat(served("ANN")).containsExactly("Main.");

        accepted(signed("1200", "F", addendum("Wrong.")));
        accepted(signed("1300", "C", addendum("Wrong.||||||W")));
        accepted(signed("1200", "F", addendum("Wrong.")));
        assertThat(served("ANN")).containsExactly("Main.");
    }

    @Test
    void aCancelTakesOnlyTheDocumentThatItNames() {
        document("T02", "D1", "", "PLA1", "LA", "First.");
        document("T10", "D2", "D1", "", "LA", "Second.");
        document("T11", "D1", "", "", "LA", "");
        assertThat(send(message("MDM^T11", ANN, Messages.segment("TXA", 12, "D9", 14, "PLA1"))))
                .contains("MSA|AE|", "is not the report");
        assertThat(served("ANN")).containsExactly("Second.");
    }

    @ParameterizedTest
    @CsvSource({"46, R, AE", "4, X^Knee right, AE", "4, MRKNEE, AE", "46, L, AA", "4, OWN^Their own name, AA"})
    void aReportOnTheOtherSideOrAnotherExamIsHeld(int field, String value, String code) {
        order(BOB, "B1", 46, "L");
        assertThat(answer(message(
                        "ORU^R01", BOB, Messages.segment("OBR", 18, "B1", 25, "F", field, value), text("Tear."))))
                .isEqualTo(code);
    }
}
