package org.gantryris.hl7.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.hl7.Samples.SITE;
import static org.gantryris.hl7.Samples.read;
import static org.gantryris.hl7.Samples.text;

import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Collectors;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepliesTest {
    private static final String ORDER = text("ORM^O01", "PID|1||P1||Abel^Ann", "ORC|CA|PL1");

    private static Replies to(Message message) {
        return new Replies(message, SITE.zone());
    }

    private static List<String> texts(List<byte[]> replies) {
        return replies.stream().map(reply -> new String(reply, UTF_8)).toList();
    }

    private static List<String> taken(String text) {
        return texts(to(read(text)).success("", List.of()));
    }

    private static List<String> refused(String text, Hl7Error.Kind kind) {
        Message message = read(text);
        return texts(to(message).failure(message.first("ORC").field(2).error(kind, "Not so")));
    }

    @Test
    void anAnswerGoesBackToItsSenderAndQuotesTheControlId() {
        assertThat(taken(ORDER))
                .singleElement()
                .asString()
                .startsWith("MSH|^~\\&|GANTRY|RAD|HIS|MAIN|")
                .contains("|ACK^O01^ACK|", "|P|2.5.1\r")
                .endsWith("\rMSA|AA|M1\r");
    }

    @ParameterizedTest
    @CsvSource({
        "HIS, |, true, AA",
        "HIS, |, false, AE",
        "HIS, AL|AL, true, CA AA",
        "HIS, AL|NE, true, CA",
        "HIS, AL|AL, false, CE",
        "HIS, NE|AL, false, AE",
        "HIS, ER|ER, true, ''",
        "HIS, AL|, true, CA",
        "HIS, ER|, true, AA",
        "HIS, ER|, false, CE",
        "HIS, SU|, false, AE",
        "FORCED, AL|NE, true, AA",
        "ENHANCED, |, true, CA"
    })
    void theModeIsAsAskedUnlessTheSendersEntrySaysOtherwise(String sender, String mode, boolean success, String codes) {
        String text = ORDER.replace("2.5.1", "2.5.1|||" + mode).replace("|HIS|", "|" + sender + "|");

        List<String> replies = success ? taken(text) : refused(text, Hl7Error.Kind.UNKNOWN_KEY);

        assertThat(replies.stream()
                        .map(reply -> read(reply).first("MSA").field(1).text())
                        .collect(Collectors.joining(" ")))
                .isEqualTo(codes);
    }

    @ParameterizedTest
    @CsvSource({
        "2.3.1, ERR|ORC^1^2^204&Unknown key identifier&HL70357",
        "2.5.1, ERR||ORC^1^2|204^Unknown key identifier^HL70357|E||||ORC-2: Not so"
    })
    void anErrorHasTheFormOfItsVersion(String version, String err) {
        assertThat(refused(ORDER.replace("2.5.1", version), Hl7Error.Kind.UNKNOWN_KEY)
                        .get(0))
                .endsWith("\rMSA|AE|M1|ORC-2: Not so\r" + err + "\r");
    }

    @Test
    void whatIsNotSupportedIsRejected() {
        assertThat(refused(ORDER, Hl7Error.Kind.UNSUPPORTED_TYPE).get(0)).contains("MSA|AR|");
        assertThat(refused(ORDER.replace("2.5.1", "2.5.1|||AL"), Hl7Error.Kind.UNSUPPORTED_TYPE)
                        .get(0))
                .contains("MSA|CR|");
    }

    @Test
    void anOrderResponseSaysWhatCouldNotBeDone() {
        assertThat(refused(ORDER.replace("|HIS|", "|REPLIES|"), Hl7Error.Kind.UNKNOWN_KEY)
                        .get(0))
                .contains("|ORR^O02^ORR_O02|", "\rPID|||P1||Abel^Ann\r", "\rORC|UC|PL1\r");
    }

    @Test
    void anAnswerIsInTheCharacterSetOfItsMessage() {
        Message message = read(ORDER.replace("2.5.1", "2.5.1||||||8859/5"));

        assertThat(to(message).success("Орлова", List.of()).get(0))
                .asString(Charset.forName("ISO-8859-5"))
                .contains("|8859/5\r", "Орлова");
    }

    @Test
    void aLongTextIsCut() {
        assertThat(texts(to(read(ORDER)).success("x".repeat(500), List.of())).get(0))
                .endsWith("|" + "x".repeat(400) + "...\r");
    }
}
