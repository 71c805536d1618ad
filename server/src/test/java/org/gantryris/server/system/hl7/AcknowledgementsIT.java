package org.gantryris.server.system.hl7;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.server.system.Hospital.message;

import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Scanner;
import org.gantryris.hl7.mllp.MllpClient;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Answers on the wire. AcknowledgementsTest and RepliesTest have the rules. */
@ExtendWith(SharedServer.class)
class AcknowledgementsIT {
    private final Hospital hospital;
    private final Api api;
    private final Exam exam = Exam.of("Ack^Ada");

    AcknowledgementsIT(GantryServer server) {
        hospital = new Hospital(server);
        api = new Api(server);
    }

    @Test
    void anOldVersionGetsItsOwnFormOfErr() throws IOException {
        assertThat(hospital.viaMllpSend(exam.order("CA").replace("2.5.1", "2.3.1")))
                .contains("MSA|AE|", "There is no order", "ERR|ORC^1^2^204&Unknown key identifier&HL70357");
    }

    @Test
    void aMessageAppliesWholeOrNotAtAllAndCanBeAppliedAgain() {
        Exam earlier = exam.another();
        assertThat(hospital.send(exam.order("NW") + "ORC|CA|" + earlier.placer()))
                .contains("MSA|AE|", "ORC^2^2");
        assertThat(api.list("procedures?patientId=" + exam.patientId())).isEmpty();
        int id = api.list("messages?outcome=refused&text=" + exam.accession().toLowerCase(Locale.ROOT))
                .get(0)
                .getInt("id");
        earlier.placeOn(api.server());
        assertThat(api.ok("POST", "messages/" + id + "/retry", "{}")
                        .asJsonObject()
                        .getString("outcome"))
                .isEqualTo("APPLIED");
        assertThat(List.of(api.status(exam), api.status(earlier))).containsExactly("SCHEDULED", "CANCELLED");
        api.refused(409, "POST", "messages/" + id + "/retry", "{}");
    }

    @ParameterizedTest
    @CsvSource({"HIS, AL|AL, NW, CA AA", "HIS, ER|ER, NW, ''"})
    void enhancedModeAnswersAsAsked(String sender, String mode, String control, String codes) throws IOException {
        try (MllpClient client = hospital.connect()) {
            client.send(exam.order(control)
                    .replace("2.5.1", "2.5.1|||" + mode)
                    .replace("|HIS|", "|" + sender + "|")
                    .getBytes(UTF_8));
            client.send(message("ZZZ^END").getBytes(UTF_8));
            List<String> seen = new ArrayList<>();
            for (String answer = Hospital.answer(client); !answer.contains("^END"); answer = Hospital.answer(client)) {
                seen.add(answer.replaceFirst("(?s).*MSA\\|(..).*", "$1"));
            }
            assertThat(String.join(" ", seen)).isEqualTo(codes);
        }
    }

    @Test
    void aFrameOverSixteenMegabytesIsRefusedBeforeItEnds() throws IOException {
        try (Socket socket = new Socket("127.0.0.1", hospital.port())) {
            socket.setSoTimeout(60_000);
            socket.getOutputStream()
                    .write(("\u000B" + exam.order("NW") + "NTE|1||" + "x".repeat(16 << 20)).getBytes(UTF_8));
            assertThat(new Scanner(socket.getInputStream(), UTF_8)
                            .useDelimiter("\u001C")
                            .next())
                    .contains("MSA|AR|M", "larger than 16 MB");
        }
        assertThat(api.list("procedures?accession=" + exam.accession())).isEmpty();
    }
}
