package org.gantryris.scenarios.corrections;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.common.Change;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.correction.CodeChanges;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.hl7.intake.Intake;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.mllp.Frame;
import org.gantryris.order.Priority;
import org.gantryris.order.Side;
import org.gantryris.order.StepState;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.site.file.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrderMeaningTest extends Mistakes {
    private List<String> states() {
        return bean(StepViews.class).ofPatient(patient("ANN"), ALL).stream()
                .map(exam -> exam.get(0).procedure().code().value() + " "
                        + exam.get(0).state())
                .sorted()
                .toList();
    }

    private void pair() {
        accepted(message(
                "ORM^O01",
                ANN,
                "ORC|NW|PL1",
                "OBR|1|||CTHEAD" + "|".repeat(14) + "A1",
                "OBR|2|||MRKNEE" + "|".repeat(14) + "A2"));
    }

    @ParameterizedTest
    @CsvSource({
        "OBR|1|||MRKNEE, AA, SCHEDULED, CANCELLED",
        "OBR|1|||||||||||||||||A1, AA, CANCELLED, ORDERED",
        "NTE|1, AA, CANCELLED, CANCELLED",
        "OBR|1|||CTHIP, AE, SCHEDULED, ORDERED",
        "OBR|1|||CTHEAD||||||||||||||A9, AE, SCHEDULED, ORDERED"
    })
    void aCancelTakesOnlyWhatItNames(String obr, String code, String head, String knee) {
        pair();
        assertThat(answer(message("ORM^O01", ANN, "ORC|CA|PL1", obr))).isEqualTo(code);
        assertThat(states()).containsExactly("CTHEAD " + head, "MRKNEE " + knee);
        assertThat(exceptions()).hasSize(code.equals("AE") ? 1 : 0);
    }

    @Test
    void aCancelFindsAnExamByTheCodeThatTheDeskHasReplaced() {
        pair();
        bean(CodeChanges.class).change(exam("A2"), "CTHEAD", Change.keep(), WHY);
        accepted(message("ORM^O01", ANN, "ORC|CA|PL1", "OBR|1|||MRKNEE"));
        assertThat(onWorklist()).containsExactly("A1 ANN");
    }

    @Test
    void oneCancelledProcedureDoesNotReadAsACancelledOrder() {
        pair();
        deliver();
        bookings.cancel(exam("A2"), "Pacemaker");
        bookings.cancel(exam("A1"), "Gone home");
        assertThat(heard("HIS")).containsExactly("OMG XX SC ANN", "OMG OC CA ANN");
        assertThat(queued("HIS").stream()
                        .map(Message::read)
                        .map(told -> told.first("ORC").field(16).text(2) + "/"
                                + told.first("OBR").field(25).text()))
                .containsExactly("Pacemaker/X", "Gone home/");
    }

    @Test
    void whatCameInGoesBackWhole() {
        setUp(Section.HL7_DESTINATIONS, "{'name': 'HIS', 'host': '127.0.0.1', 'port': 1, 'offsets': true}");
        accepted(orm(
                        "NW",
                        ANN + "|||1 Elm St^^Town^^12345\rPV1||I|^12^B||||7^Att^Al|8^Ref^Rae",
                        "A1",
                        16,
                        "4712^Ord^Olga^^^^^^HOSP&1.2&ISO",
                        28,
                        "1^Copy^Cy~2^Copy^Di")
                .replace("PLA1", "PLA1^HIS^1.2.3^ISO"));
        complete(start("A1"));
        deliver();
        accepted(oru(ANN, "A1", "F", "Pneumothorax.|||AA"));

        String told = new String(queued("HIS").get(0), UTF_8);
        assertThat(told)
                .contains(
                        "|1 Elm St^^Town^^12345",
                        "|^12^B||||7^Att^Al|8^Ref^Rae",
                        "ORC|RE|PLA1^HIS^1.2.3^ISO|",
                        "|4712^Ord^Olga^^^^^^HOSP&1.2&ISO|",
                        "|1^Copy^Cy~2^Copy^Di",
                        "Pneumothorax.|||AA");
        assertThat(Message.read(queued("HIS").get(0)).first("OBR").field(7).text())
                .isEqualTo("20310303090000+0100");
    }

    @Test
    void aDoctorWhomTheDeskHasReplacedDoesNotKeepTheOthersId() {
        long step = order(ANN, "A1", 16, "4712^Ord^Olga").id();
        deliver();
        clock.advance(Duration.ofHours(1));
        actions.describe(
                step,
                null,
                Change.keep(),
                Details.builder().text(Detail.REQUESTING_PHYSICIAN, "New^Ned").build());
        assertThat(new String(queued("HIS").get(0), UTF_8))
                .contains("|^New^Ned", "|20310303100001|")
                .doesNotContain("4712");
    }

    @Test
    void theAnswersOfAnOrderAreKeptAndTheKnownOnesBecomeFacts() {
        accepted(orm(
                        "NW",
                        ANN,
                        "A1",
                        13,
                        "Headache for three weeks, worse in the morning, with nausea and vomiting. Has a pacemaker.")
                + """

                OBX|1|ST|PM^Pacemaker||Yes
                OBX|2|TX|M^MODIFIERS^L||PORTABLE EXAM, LEFT
                OBX|3|TX|A^ALLERGIES^L||CONTRAST MEDIA(V)
                OBX|4|ST|^Latex allergy?||No
                OBX|5|CWE|82810-3^Pregnancy status^LN||60001007^Not pregnant^SCT
                OBX|6|NM|33914-3^eGFR^LN||28|mL/min
                OBX|7|ST|^Pregnancy excluded?||Yes""");
        accepted(orm("XO", ANN, "A1") + "\rOBX|1|ST|PM^Pacemaker||No");

        assertThat(step("A1").procedure().details().list(Detail.ANSWERS))
                .hasSize(7)
                .contains("Pacemaker: No", "eGFR: 28 mL/min");
        assertThat(Stream.of(Tag.REQUESTED_PROCEDURE_DESCRIPTION, Tag.ALLERGIES, Tag.PREGNANCY_STATUS)
                        .map(tag -> scannerReads("A1", tag)))
                .containsExactly("Head CT, left", "CONTRAST MEDIA(V)", "1");
        assertThat(scannerReads("A1", Tag.MEDICAL_ALERTS)).endsWith("Has a pacemaker.");
        assertThat(view("ANN").details().text(Detail.EGFR)).isEqualTo("28 mL/min");
    }

    @Test
    void aChangeLeavesNoOldSideBehind() {
        order(ANN, "A1", 4, "CTHEAD^CT knee^^KL^Knee left", 46, "L");
        accepted(orm("XO", ANN, "A1", 4, "CTHEAD^CT knee", 46, "R"));
        assertThat(step("A1").description()).isEqualTo("CT knee, right");
        assertThat(step("A1").details().codes(Detail.PROTOCOLS)).isEmpty();
        assertThat(accepted(orm("XO", ANN, "A1", 4, "CTHIP^CT hip"))).contains("has no side now");
        assertThat(step("A1").procedure().title()).isEqualTo("CT hip");
    }

    @Test
    void aRepeatOfTheOrderDoesNotUndoASideThatWasCorrectedHere() {
        order(ANN, "A1", 4, "CTHEAD^CT knee left", 46, "L");
        bean(CodeChanges.class).change(exam("A1"), "CTHEAD", Change.to(Side.RIGHT), WHY);
        accepted(orm("XO", ANN, "A1", 4, "CTHEAD^CT knee left", 46, "L", 5, "S"));
        assertThat(step("A1").procedure())
                .extracting(StepView.Procedure::title, StepView.Procedure::priority)
                .containsExactly("CT knee, right", Priority.STAT);
    }

    @ParameterizedTest
    @CsvSource({
        "NW, 203103030900, CTHEAD, 0",
        "XO, 203103030900, CTHEAD, 0",
        "NW, 203203030900, CTHEAD, 1",
        "XO, 203103040900, CTHEAD, 1",
        "NW, 203103030900, MRKNEE, 1"
    })
    void aNewOrderUnderTheNumbersOfADoneExamIsAnExceptionAndAResendIsNot(
            String control, String start, String code, int raised) {
        order(ANN, "A1", 36, "203103030900");
        complete(start("A1"));
        accepted(orm(control, ANN, "A1", 4, code, 36, start));
        assertThat(kinds()).hasSize(raised).allMatch(ExceptionCase.Kind.REORDERED_AFTER_START::equals);
    }

    @Test
    void aDiscontinuedExamThatGetsALaterTimeIsWantedAgain() {
        order(ANN, "A1");
        discontinue(start("A1"), "110501");
        accepted(orm("XO", ANN, "A1", 36, "203103040900"));
        assertThat(onWorklist()).containsExactly("A1 ANN");
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void wordsAndASendersOwnCodesAreUnderstood() {
        setUp(
                Section.HL7_SENDERS,
                "{'name': 'FEED', 'codes': {'priority': {'Eilt': 'A'}, 'procedure': {'4711': 'CTHEAD'}, 'orderControl': {'ST': 'CA'}}}");
        assertThat(order(ANN, "A1", 5, "Stat", 24, "RX").procedure().priority()).isEqualTo(Priority.STAT);
        assertThat(order(ANN, "A2", 5, "EILT", 4, "4711^Kopf").procedure().priority())
                .isEqualTo(Priority.HIGH);
        assertThat(List.of(step("A1").modality(), step("A2").modality())).containsOnly("CT");
        assertThat(accepted(orm("XO", ANN, "A1", 5, "Soon"))).contains("codes.priority");
        accepted(orm("ST", ANN, "A2"));
        accepted(message("SIU^S14", "SCH|AP1" + "|".repeat(24) + "No Show|PLA1", ANN));
        assertThat(List.of(step("A1").state(), step("A2").state()))
                .containsExactly(StepState.NO_SHOW, StepState.CANCELLED);
    }

    @Test
    void aChattyFeedMakesOneExceptionThatEndsWithItsLastMessage() {
        order(BOB, "INPATIENT");
        List<String> refused = IntStream.range(0, 5)
                .mapToObj(i -> orm("NW", ANN, "INPATIENT", 3, "F" + i).replace("PLINPATIENT", "PL" + i))
                .toList();
        refused.forEach(message -> assertThat(send(message)).contains("MSA|AE|", "fields.accessionNumber"));
        send(message("DFT^P03", ANN));
        assertThat(exceptions())
                .extracting(ExceptionCase::kind, ExceptionCase::messages)
                .containsExactly(tuple(ExceptionCase.Kind.REFUSED_MESSAGES, 5L));

        setUp(Section.HL7_SENDERS, "{'name': 'FEED', 'fields': {'accessionNumber': 'OBR-3'}}");
        refused.forEach(this::accepted);

        assertThat(exceptions()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "Иванова^Анна, windows-1251, true",
        "Wałęsa^Anna, windows-1250, true",
        "Müller-Lüdenscheidt^Zoë, windows-1252, false"
    })
    void textInAnUndeclaredCodePageNamesTheOption(String name, String charset, boolean advised) {
        byte[] answer = bean(Intake.class)
                .receive(
                        new Frame(message("ADT^A08", "PID|1||1||" + name).getBytes(Charset.forName(charset)), null),
                        "127.0.0.1")
                .get(0);
        assertThat(new String(answer, UTF_8).contains("defaultCharacterSet")).isEqualTo(advised);
    }

    @ParameterizedTest
    @CsvSource({"Positive, 3", "Negative, 1", "No, ''"})
    void aPregnancyTestCountsByItsResult(String result, String status) {
        accepted(orm("NW", ANN, "A1") + "\rOBX|1|ST|2106-3^Pregnancy test^LN||" + result
                + "\rOBX|2|ST|Q^Allergy premedication given?||Yes");
        assertThat(scannerReads("A1", Tag.PREGNANCY_STATUS)).isEqualTo(status);
        assertThat(scannerReads("A1", Tag.ALLERGIES)).isEmpty();
    }
}
