package org.gantryris.scenarios.hl7;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Messages.segment;

import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.hl7.intake.Intake;
import org.gantryris.hl7.mllp.Frame;
import org.gantryris.inbox.MessageLog;
import org.gantryris.order.StepView;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What feeds get wrong gives the same result as a clean message. */
class MessTest extends ExamScenario {
    private final Exam exam = Exam.of("Müller^Zoë");

    private String receive(byte[] message) {
        return new String(
                bean(Intake.class)
                        .receive(new Frame(message, null), "127.0.0.1")
                        .get(0),
                UTF_8);
    }

    private String clean() {
        return exam.order("NW", 13, "Pain", 36, "204006010930");
    }

    private static Arguments text(String name, UnaryOperator<String> change) {
        return bytes(name, message -> change.apply(message).getBytes(UTF_8));
    }

    private static Arguments bytes(String name, Function<String, byte[]> change) {
        return Arguments.of(name, change);
    }

    private static String declaring(String message, String set) {
        return message.replace("|2.5.1\r", "|2.5.1||||||" + set + "\r");
    }

    private static String startIn(String message, String segment) {
        return message.replace("204006010930", "").replaceFirst("\rOBR", segment + "\rOBR");
    }

    static Stream<Arguments> mess() {
        return Stream.of(
                text("clean", m -> m),
                text("LF", m -> m.replace('\r', '\n')),
                text("CRLF and blank lines", m -> m.replace("\r", "\r\n\r\n")),
                text("no last CR", String::strip),
                text("byte-order mark", m -> "\uFEFF" + m),
                text("Z segments", m -> m.replace("\rORC", "\rZPI|1|x^y\rORC") + "ZZZ\r"),
                text("segments in reverse", m -> {
                    List<String> lines = new ArrayList<>(m.lines().toList());
                    Collections.reverse(lines.subList(1, lines.size()));
                    return String.join("\r", lines);
                }),
                text("stray escape character", m -> m.replace("\rORC", "\rPV1|1|O|C:\\temp\rORC")),
                text("accents apart from their letters", m -> Normalizer.normalize(m, Normalizer.Form.NFD)),
                text(
                        "no-break spaces",
                        m -> m.replace("||Müller", "\u00A0||\u00A0Müller").replace("Pain", "Pain\u00A0")),
                text("raw line break in a field", m -> m.replace("Head CT", "Head\nCT")),
                text("hexadecimal escapes", m -> m.replace("ü", "\\XC3BC\\")),
                text(
                        "other delimiters",
                        m -> m.replace('|', '#')
                                .replace('^', '$')
                                .replace('~', '%')
                                .replace('&', '@')),
                text(
                        "five encoding characters",
                        m -> m.replace("^~\\&", "^~\\&#").replace("2.5.1", "2.7")),
                text("fractions and UTC", m -> m.replace("204006010930", "20400601073000.0000+0000")),
                text("another offset", m -> m.replace("204006010930", "204006010330-0400")),
                text("start in ORC-7", m -> startIn(m, "|||||^^^204006010930")),
                text("start in TQ1", m -> startIn(m, "\r" + segment("TQ1", 7, "204006010930"))),
                text("start in OBR-6", m -> m.replace("204006010930", "").replace("CT^L||", "CT^L||204006010930")),
                text("UTF-8 declared as Latin-1", m -> declaring(m, "8859/1")),
                text("a set that nobody knows", m -> declaring(m, "KLINGON")),
                bytes("Latin-1 undeclared", m -> m.getBytes(ISO_8859_1)),
                bytes(
                        "Latin-1 declared as UTF-8",
                        m -> declaring(m, "UNICODE UTF-8").getBytes(ISO_8859_1)),
                bytes(
                        "Latin-1 under a common name",
                        m -> declaring(m, "ISO-8859-1").getBytes(ISO_8859_1)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("mess")
    void isTakenLikeACleanMessageAndKeptByteForByte(String name, Function<String, byte[]> mess) {
        byte[] sent = mess.apply(clean());
        assertThat(receive(sent)).contains("\rMSA|AA|M");
        StepView step = step(exam);
        assertThat(List.of(
                        step.patient().name(),
                        step.procedure().studyUid(),
                        step.procedure().details().text(Detail.CLINICAL_INFORMATION),
                        step.start()))
                .containsExactly(exam.name(), exam.studyUid(), "Pain", local("2040-06-01T09:30"));
        MessageLog log = bean(MessageLog.class);
        long id = log.search(
                        new MessageLog.Filter(null, null, exam.patientId(), null, null, null, null, null, null), ALL)
                .get(0)
                .id();
        assertThat(log.content(id).value()).isEqualTo(sent);
    }

    @ParameterizedTest
    @CsvSource({
        "HIS, 8859/5, ISO-8859-5, Орлова^Нина",
        "CYRILLIC, '', windows-1251, Орлова^Нина",
        "FORCED, 8859/1, ISO-8859-2, Dvořák^Łucja",
        "HIS, '', windows-1252, Œuvray^Šárka",
        "HIS, GB 18030-2000, GB18030, 東^億",
        "HIS, ~ISO IR87, ISO-2022-JP, 宮本^万里"
    })
    void theCharacterSetIsTheDeclaredOneOrElseTheSenders(String sender, String declared, String charset, String name) {
        Exam named = Exam.of(name);
        assertThat(receive(declaring(named.order("NW"), declared)
                        .replace("|HIS|", "|" + sender + "|")
                        .getBytes(Charset.forName(charset))))
                .contains("MSA|AA|");
        assertThat(step(named).patient().name()).isEqualTo(name);
    }
}
