package org.gantryris.hl7.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.hl7.Samples.SITE;
import static org.gantryris.hl7.Samples.text;

import java.nio.charset.Charset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CharacterSetsTest {
    @ParameterizedTest
    @CsvSource({
        "HIS, 8859/5, ISO-8859-5, Орлова",
        "CYRILLIC, '', windows-1251, Орлова",
        "CYRILLIC, '', UTF-8, Орлова",
        "FORCED, 8859/1, ISO-8859-2, Dvořák",
        "HIS, '', windows-1252, Œuvray",
        "HIS, 8859/1, UTF-8, Müller",
        "HIS, UNICODE UTF-8, ISO-8859-1, Müller",
        "HIS, KLINGON, UTF-8, Müller",
        "HIS, GB 18030-2000, GB18030, 東億",
        "HIS, ~ISO IR87, ISO-2022-JP, 宮本"
    })
    void theBytesTheHeaderAndTheSendersEntryDecide(String sender, String declared, String charset, String name) {
        byte[] sent = text("ADT^A08", "PID|1||P1||" + name)
                .replace("|HIS|", "|" + sender + "|")
                .replace("2.5.1", "2.5.1||||||" + declared)
                .getBytes(Charset.forName(charset));

        assertThat(Message.read(sent, SITE::hl7Sender).first("PID").field(5).text())
                .isEqualTo(name);
    }

    @ParameterizedTest
    @CsvSource({
        "8859/1, windows-1252",
        "latin-1, windows-1252",
        "8859/15, ISO-8859-15",
        "UNICODE UTF-8, UTF-8",
        "KS X 1001, EUC-KR"
    })
    void aSetIsKnownByHl7sNameOrACommonOne(String name, String charset) {
        assertThat(CharacterSets.named(name)).contains(Charset.forName(charset));
    }

    @ParameterizedTest
    @ValueSource(strings = {"KLINGON", "UTF-16", ""})
    void aSetThatCannotTravelOverMllpIsUnknown(String name) {
        assertThat(CharacterSets.named(name)).isEmpty();
    }
}
