package org.gantryris.hl7.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.hl7.Samples.error;
import static org.gantryris.hl7.Samples.message;
import static org.gantryris.hl7.Samples.read;
import static org.gantryris.hl7.Samples.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gantryris.site.file.SiteFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MessageTest {
    private static final String ADT = text("ADT^A08", "PID|1||P1||Abel^Ann");

    private static Value note(String written) {
        return message("ADT^A08", "NTE|1||" + written).first("NTE").field(3);
    }

    @Test
    void theHeaderSaysWhatItIsAndWhoSentIt() {
        assertThat(read(ADT))
                .extracting(Message::type, Message::event, Message::controlId, Message::version, Message::senderName)
                .containsExactly("ADT", "A08", "M1", "2.5.1", "HIS^MAIN");
    }

    @Test
    void theEventMayStandInEvnAlone() {
        assertThat(message("ADT", "EVN|A04").event()).isEqualTo("A04");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r\n\r\n"})
    void anyLineEndSeparatesSegments(String end) {
        assertThat(read(ADT.replace("\r", end) + end).text()).isEqualTo(ADT);
    }

    @Test
    void theHeaderChoosesTheDelimiters() {
        assertThat(read(ADT.replace('|', '#').replace('^', '$'))
                        .first("PID")
                        .field(5)
                        .text(2))
                .isEqualTo("Ann");
    }

    @Test
    void aResendAtAnotherTimeHasTheSameUndatedText() {
        assertThat(read(ADT.replace("20300101120000", "20300101120500")).undatedText())
                .isEqualTo(read(ADT).undatedText());
    }

    @ParameterizedTest
    @CsvSource({
        "MSH|, XYZ|, 100, valid MSH",
        "MSH|, FHS|, 100, Batches",
        "|2.5.1, |3.0, 203, MSH-12",
        "|P|, |X|, 202, MSH-11"
    })
    void nonsenseIsReadAndThenRefused(String good, String bad, String code, String cause) {
        Message message = read(ADT.replace(good, bad));

        assertThat(error(message::check)).startsWith(code).contains(cause);
    }

    @Test
    void aFrameHoldsOneMessage() {
        assertThat(error(read(ADT + "\r" + ADT)::check)).contains("more than one message");
    }

    @ParameterizedTest
    @CsvSource({
        "a\\F\\b\\S\\c\\R\\d\\T\\e\\E\\f, a|b^c~d&e\\f",
        "M\\XC3BC\\ller, Müller",
        "M\\XC3\\\\XBC\\ller, Müller",
        "M\\XFC\\ller, Müller",
        "\\H\\bold\\N\\, bold",
        "C:\\temp, C:\\temp"
    })
    void escapesAreReadAndAStrayOneIsText(String written, String meant) {
        assertThat(note(written).text()).isEqualTo(meant);
    }

    @Test
    void aLineBreakIsKept() {
        assertThat(note("one\\.br\\two").text()).isEqualTo("one\ntwo");
    }

    @Test
    void delimitersThatWereNotEscapedArePartOfPlainText() {
        assertThat(note("Fall & cut ^ bruise").whole()).isEqualTo("Fall & cut ^ bruise");
    }

    @Test
    void twoQuotesAreGivenButHoldNoText() {
        assertThat(note("\"\""))
                .extracting(Value::isGiven, Value::isPresent, Value::text)
                .containsExactly(true, false, "");
        assertThat(note("").isGiven()).isFalse();
    }

    @Test
    void whatLooksTheSameIsTheSame() {
        assertThat(note("\u00A0Mu\u0308ller").text()).isEqualTo("Müller");
    }

    @Test
    void noWrittenTextEndsAFieldASegmentOrAFrame() {
        String awkward = "a|b^c~d\\e&f\rg\u001Ch";

        String written = new SegmentBuilder("NTE").set(3, awkward).encode();

        assertThat(written.strip()).doesNotContain("\r", "\u001C");
        assertThat(message("ADT^A08", written).first("NTE").field(3).text()).isEqualTo(awkward);
    }

    @Test
    void emptyPartsAreWrittenOnlyBeforeOthers() {
        SegmentBuilder segment = new SegmentBuilder("ZZZ")
                .set(2, "", "a^", "")
                .nest(3, "", "b&", "")
                .repeat(4, "")
                .repeat(4, "c", "")
                .set(5, "d|")
                .set(7, "", "");

        assertThat(segment.encode()).isEqualTo("ZZZ||^a\\S\\|&b\\T\\|~c|d\\F\\\r");
        assertThat(new SegmentBuilder("MSH").encode()).isEqualTo("MSH|^~\\&\r");
    }

    @Test
    void aSendersEntryMayBePastedFromAWebPage(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("site.yaml"), "hl7Senders:\n\u00A0\u00A0- name:\u00A0Ho\u0302pital\u00A0Nord\n");

        assertThat(SiteFile.read(file).site().hl7Sender("Hôpital Nord", "").name())
                .isEqualTo("Hôpital Nord");
    }
}
