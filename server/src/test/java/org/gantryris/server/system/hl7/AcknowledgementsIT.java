package org.gantryris.server.system.hl7;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.gantryris.server.system.Hospital.message;

import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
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
import org.gantryris.server.system.Sql;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a sender is told, and what is kept. */
@ExtendWith(SharedServer.class)
class AcknowledgementsIT {
    private final Hospital hospital;
    private final Api api;
    private final Exam exam = Exam.of("Ack^Ada");

    AcknowledgementsIT(GantryServer server) {
        hospital = new Hospital(server);
        api = new Api(server);
    }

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
                "ORM\\^O01;DFT^P03;AR;MSH^1^9|200",
                "ORM\\^O01;SIU^S12;AE;SCH^1|100",
                "(\\|A\\d+\\|\\|);$1SEVENTEEN-LETTERS;AE;OBR^1^20|102",
                "\\|P\\|2.5.1;|X|2.5.1;AR;MSH^1^11|202",
                "ORM\\^O01;ADT^A60;AR;MSH^1^9|201",
                "\\|P\\|2.5.1;|P|3.0;AR;MSH^1^12|203"
            })
    void aRefusalNamesItsPlaceAndChangesNothing(String good, String bad, String code, String error) throws Exception {
        assertThat(hospital.send(exam.order("NW", 36, "204001011200").replaceFirst(good, bad)))
                .contains("MSA|" + code + "|M", "ERR||" + error);
        assertThat(Sql.value(
                        api.server().database(),
                        "select count(*) from patient where patient_id = '" + exam.patientId() + "'"))
                .isEqualTo("0");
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

    @Test
    void aResendGetsTheSameAnswerAndHasNoSecondEffect() {
        String order = exam.order("NW");
        String first = hospital.accepted(order);
        hospital.accepted(exam.order("CA"));
        assertThat(hospital.send(order)).isEqualTo(first);
        assertThat(hospital.send(order.replace("20300101120000", "20300101120500")))
                .isEqualTo(first);
        assertThat(api.status(exam)).isEqualTo("CANCELLED");
    }

    @Test
    void aControlIdUsedForOtherContentIsANewMessage() {
        for (Exam each : List.of(exam, exam.another())) {
            hospital.accepted(each.order("NW").replaceFirst("\\|M\\d+\\|", "|1|"));
            assertThat(api.status(each)).isEqualTo("SCHEDULED");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "HIS, AL|AL, NW, CA AA",
        "HIS, AL|NE, NW, CA",
        "HIS, AL|AL, CA, CE",
        "HIS, NE|AL, CA, AE",
        "HIS, ER|ER, NW, ''",
        "HIS, AL|, NW, CA",
        "FORCED, AL|NE, NW, AA"
    })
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

    @Test
    void messagesAreForgottenAfterNinetyDaysUnlessTheyAreHeld() throws Exception {
        exam.placeOn(api.server());
        hospital.accepted(message("ADT^A08", exam.pid()));
        hospital.send(Exam.of(exam.patientId(), "Else^Eric").order("NW").replace(Exam.BORN, "19550505"));
        Sql.execute(
                api.server().database(),
                "update inbound_message set received_at = now() - interval '1 day' * case type when 'ADT^A08' then 89 else 91 end"
                        + " where patient_id = '" + exam.patientId() + "'");
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofSeconds(1))
                .untilAsserted(() -> assertThat(api.list("messages?patientId=" + exam.patientId()))
                        .extracting(kept -> kept.getString("type") + " " + kept.getString("outcome"))
                        .containsExactly("ORM^O01 HELD", "ADT^A08 APPLIED"));
        assertThat(api.status(exam)).isEqualTo("SCHEDULED");
    }
}
