package org.gantryris.atna;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.gantryris.audit.Action;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.openehealth.ipf.commons.audit.model.AuditMessage;
import org.openehealth.ipf.commons.audit.unmarshal.dicom.DICOMAuditParser;

class AtnaMessagesTest {
    private static List<String> messages(Action action, List<String> patients) {
        return new AtnaMessages("RIS1", "Test <Imaging>")
                .of(new QueuedRecord(
                        Instant.EPOCH,
                        action,
                        "a\u0001<&\uD800",
                        "10.0.0.1",
                        "\u0002 GET /?q=" + "\uD83D\uDE00".repeat(1990),
                        patients,
                        "2.25.1",
                        "A1"));
    }

    @ParameterizedTest
    @EnumSource
    void everyActionGivesAMessageThatIpfReadsWhateverTheText(Action action) {
        AuditMessage read = new DICOMAuditParser()
                .parse(messages(action, List.of("P1^^^HOSP")).get(0), false);
        assertThat(read.getEventIdentification().getEventOutcomeDescription()).isEqualTo(action.name());
        assertThat(read.getParticipantObjectIdentifications())
                .extracting(object -> object.getParticipantObjectID())
                .contains("2.25.1", "P1^^^HOSP");
    }

    @Test
    void aLongListIsSplitAndNobodyIsLeftOut() {
        List<String> patients =
                IntStream.range(1000, 1500).mapToObj(i -> "P" + i + "^^^HOSP").toList();
        List<String> messages = messages(Action.QUERIED, patients);
        assertThat(messages)
                .allSatisfy(xml -> assertThat(xml.getBytes(UTF_8).length).isLessThan(32_000));
        assertThat(String.join("", messages)).contains(patients);
    }
}
