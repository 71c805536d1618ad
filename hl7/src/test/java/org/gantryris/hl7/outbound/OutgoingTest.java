package org.gantryris.hl7.outbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.hl7.Samples.site;

import java.nio.charset.Charset;
import org.gantryris.hl7.message.Message;
import org.gantryris.site.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutgoingTest {
    private static byte[] encode(String characterSet, String name) {
        Site site = site(
                "{'hl7Destinations': [{'name': 'PACS', 'role': 'archive', 'host': 'pacs.example', 'port': 2575%s}]}"
                        .formatted(characterSet.isEmpty() ? "" : ", 'characterSet': '" + characterSet + "'"));
        return new Outgoing("ADT", "A08", "ADT_A01", "PID|1||P1||" + name + "\r")
                .encode(site.hl7Destinations().get(0), site);
    }

    @ParameterizedTest
    @CsvSource({
        "'', Abel, '', US-ASCII",
        "'', Müller, UNICODE UTF-8, UTF-8",
        "8859/1, Abel, 8859/1, ISO-8859-1",
        "8859/1, Müller, 8859/1, ISO-8859-1",
        "8859/1, Œuvray, UNICODE UTF-8, UTF-8",
        "8859/5, Орлова, 8859/5, ISO-8859-5",
        "8859/5, Müller, UNICODE UTF-8, UTF-8",
        "GB18030, 東億, GB 18030-2000, GB18030"
    })
    void theDestinationsSetIsUsedIfItHoldsTheTextAndElseUtf8(
            String wanted, String name, String declared, String charset) {
        byte[] sent = encode(wanted, name);

        assertThat(sent).asString(Charset.forName(charset)).endsWith("|" + name + "\r");
        assertThat(Message.read(sent).header().field(18).text()).isEqualTo(declared);
    }

    @Test
    void eachMessageHasAControlIdOfItsOwn() {
        assertThat(Message.read(encode("", "Abel")).controlId())
                .isNotEmpty()
                .isNotEqualTo(Message.read(encode("", "Abel")).controlId());
    }
}
