package org.gantryris.hl7.outbound;

import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gantryris.hl7.Samples.message;

import java.io.IOException;
import org.gantryris.outbox.Courier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AnswerTest {
    /** A slash separates segments. */
    private static Answer answer(String segments) {
        return new Answer(message("ACK", segments.split("/")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"MSA|AA|1", "MSA|CA|1", "MSA|aa|1"})
    void aPositiveAnswerDelivers(String segments) {
        assertThatNoException().isThrownBy(answer(segments)::judge);
    }

    @ParameterizedTest
    @CsvSource({
        "MSA|AE|1|No such patient, AE: No such patient",
        "MSA|CE|1, CE",
        "MSA|CR|1, CR",
        "MSA|AR|1|Unsupported event, AR: Unsupported event",
        "MSA|AR|1/ERR|||200^Wrong type, AR 200: Wrong type",
        "MSA|AR|1/ERR|PID^1^3^204&Unknown key, AR 204: Unknown key"
    })
    void aFaultInTheMessageNeedsAPerson(String segments, String reason) {
        assertThatThrownBy(answer(segments)::judge)
                .isInstanceOf(Courier.Refused.class)
                .hasMessage(reason);
    }

    @ParameterizedTest
    @ValueSource(strings = {"MSA|AR|1", "MSA|AR|1/ERR|||207", "MSA|CR|1/ERR|||206", "MSA|CR|1|Busy", "MSA|OK|1"})
    void aFaultInTheReceiverIsTriedAgain(String segments) {
        assertThatThrownBy(answer(segments)::judge).isInstanceOf(IOException.class);
    }
}
