package org.gantryris.scenarios.hl7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Messages.message;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.gantryris.common.Refusal;
import org.gantryris.inbox.MessageLog;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Replay;
import org.gantryris.node.Housekeeping;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a sender is told, and what is kept. */
class AcknowledgementsTest extends ExamScenario {
    private final Exam exam = Exam.of("Ack^Ada");

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "PID\\|1\\|\\|P\\d+;PID|1||;AE;PID^1^3|101",
                "19700312;19700230;AE;PID^1^7|102",
                "204001011200;204001012500;AE;OBR^1^36|102",
                "\\|A(\\d+);|A0123456789012$1;AE;OBR^1^18|102",
                "ZDS\\|2;ZDS|x2;AE;ZDS^1^1|102",
                "ORC\\|NW;ORC|CA;AE;ORC^1^2|204",
                "ORC\\|NW;ORC|ZZ;AE;ORC^1^1|103",
                "ORC\\|.*;NTE|1;AE;ORC^1|100",
                "ORM\\^O01;DFT^P03;AR;MSH^1^9|200",
                "ORM\\^O01;SIU^S12;AE;SCH^1|100",
                "(\\|A\\d+\\|\\|);$1SEVENTEEN-LETTERS;AE;OBR^1^20|102",
                "\\|P\\|2.5.1;|X|2.5.1;AR;MSH^1^11|202",
                "ORM\\^O01;ADT^A17;AR;MSH^1^9|201",
                "\\|P\\|2.5.1;|P|3.0;AR;MSH^1^12|203"
            })
    void aRefusalNamesItsPlaceAndChangesNothing(String good, String bad, String code, String error) {
        assertThat(send(exam.order("NW", 36, "204001011200").replaceFirst(good, bad)))
                .contains("MSA|" + code + "|M", "ERR||" + error);
        assertThat(sql.number("select count(*) from patient")).isZero();
    }

    @Test
    void aMessageAppliesWholeOrNotAtAllAndCanBeAppliedAgain() {
        Exam earlier = exam.another();
        assertThat(send(exam.order("NW") + "ORC|CA|" + earlier.placer())).contains("MSA|AE|", "ORC^2^2");
        assertThat(ofPatient(exam.patientId())).isEmpty();
        long id = bean(MessageLog.class)
                .search(
                        new MessageLog.Filter(
                                exam.accession().toLowerCase(Locale.ROOT),
                                null,
                                null,
                                null,
                                null,
                                Outcome.Kind.REFUSED,
                                null,
                                null,
                                null),
                        ALL)
                .get(0)
                .id();
        earlier.placeOn(this);
        bean(Replay.class).applyAgain(id, Replay.Trusted.NEITHER);
        assertThat(bean(MessageLog.class).get(id).outcome()).isEqualTo(Outcome.Kind.APPLIED);
        assertThat(List.of(status(exam), status(earlier))).containsExactly("SCHEDULED", "CANCELLED");
        refused(Refusal.Reason.CONFLICT, () -> bean(Replay.class).applyAgain(id, Replay.Trusted.NEITHER));
    }

    @Test
    void aResendGetsTheSameAnswerAndHasNoSecondEffect() {
        String order = exam.order("NW");
        String first = accepted(order);
        accepted(exam.order("CA"));
        assertThat(send(order)).isEqualTo(first);
        assertThat(send(order.replace("20300101120000", "20300101120500"))).isEqualTo(first);
        assertThat(status(exam)).isEqualTo("CANCELLED");
    }

    @Test
    void aControlIdUsedForOtherContentIsANewMessage() {
        for (Exam each : List.of(exam, exam.another())) {
            accepted(each.order("NW").replaceFirst("\\|M\\d+\\|", "|1|"));
            assertThat(status(each)).isEqualTo("SCHEDULED");
        }
    }

    @Test
    void messagesAreForgottenAfterNinetyDaysUnlessTheyAreHeld() {
        Instant today = clock.instant();
        clock.set(today.minus(Duration.ofDays(91)));
        exam.placeOn(this);
        send(Exam.of(exam.patientId(), "Else^Eric").order("NW").replace(Exam.BORN, "19550505"));
        clock.advance(Duration.ofDays(2));
        accepted(message("ADT^A08", exam.pid()));
        clock.set(today);

        bean(Housekeeping.class).run();

        assertThat(bean(MessageLog.class)
                        .search(new MessageLog.Filter(null, null, null, null, null, null, null, null, null), ALL))
                .extracting(kept -> kept.type() + " " + kept.outcome())
                .containsExactlyInAnyOrder("ORM^O01 HELD", "ADT^A08 APPLIED");
        assertThat(status(exam)).isEqualTo("SCHEDULED");
    }
}
