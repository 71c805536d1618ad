package org.gantryris.server.system.hl7;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.server.system.Hospital.message;
import static org.gantryris.server.system.Hospital.pid;
import static org.gantryris.server.system.Hospital.segment;

import jakarta.json.JsonObject;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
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

/** ADT from MLLP to JSON, and on many connections. PatientsTest has the rules. */
@ExtendWith(SharedServer.class)
class PatientsIT {
    private final GantryServer server;
    private final Hospital hospital;
    private final Api api;
    private final Exam exam;

    PatientsIT(GantryServer server) {
        this.server = server;
        hospital = new Hospital(server);
        api = new Api(server);
        exam = Exam.of("Known^Kay").placeOn(server);
    }

    private JsonObject patientOf(Exam some) {
        return api.procedure(some).getJsonObject("patient");
    }

    private static String merge(String event, Exam survivor, String priorId) {
        return message("ADT^" + event, survivor.pid(), "MRG|" + priorId);
    }

    @Test
    void anEmptyFieldKeepsAValueAndTwoQuotesClearIt() {
        hospital.accepted(message("ADT^A08", segment("PID", 3, exam.patientId(), 5, "Renamed^Kay", 8, "\"\"")));
        JsonObject patient = patientOf(exam);
        assertThat(List.of(patient.getString("name"), patient.getString("birthDate"), patient.isNull("sex")))
                .containsExactly("Renamed^Kay", "1970-03-12", true);
    }

    @ParameterizedTest
    @CsvSource({"stored, Known^Kay", "message, Else^Eric"})
    void anOrderForSomebodyElseIsHeldUntilAUserDecides(String trusted, String name) {
        Exam doubtful = exam.another();
        assertThat(hospital.send(
                        doubtful.order("NW").replace(doubtful.pid(), pid(exam.patientId(), "Else^Eric", "19550505"))))
                .contains("MSA|AE|", "Held as an exception");
        assertThat(patientOf(exam).getString("name")).isEqualTo("Known^Kay");
        assertThat(api.list("procedures?accession=" + doubtful.accession())).isEmpty();
        int held = api.list("messages?outcome=HELD&patientId=" + exam.patientId())
                .get(0)
                .getInt("id");
        assertThat(api.exceptions("HELD_ORDER", held)).hasSize(1);
        api.ok("POST", "messages/" + held + "/retry", "{'patient': '" + trusted + "'}");
        assertThat(patientOf(doubtful).getString("name")).isEqualTo(name);
        assertThat(api.exceptions("HELD_ORDER", held)).isEmpty();
    }

    @Test
    void ordersUpdatesAndMergesOnEightConnectionsEndConsistent() throws Exception {
        List<Exam> records =
                IntStream.range(0, 8).mapToObj(i -> Exam.of("Race^Rae")).toList();
        ExecutorService senders = Executors.newFixedThreadPool(8);
        List<Callable<Void>> feeds = IntStream.range(0, 8)
                .<Callable<Void>>mapToObj(feed -> () -> {
                    Random random = new Random(feed);
                    try (MllpClient client = hospital.connect()) {
                        for (int i = 0; i < 30; i++) {
                            Exam some = records.get(random.nextInt(8));
                            boolean merges = i == 8 + 2 * feed && feed > 0;
                            String text = merges
                                    ? merge(
                                            "A40",
                                            records.get(0),
                                            records.get(feed).patientId())
                                    : i % 2 == 1
                                            ? some.another().order("NW")
                                            : message(
                                                    "ADT^A08", some.pid(), segment("PV1", 3, "W" + i, 19, "V" + i % 3));
                            client.send(text.getBytes(UTF_8));
                            assertThat(Hospital.answer(client)).contains("MSA|AA|");
                        }
                    }
                    return null;
                })
                .toList();
        for (Future<Void> feed : senders.invokeAll(feeds)) {
            feed.get();
        }
        senders.shutdown();
        String survivor = records.get(0).patientId();
        assertThat(api.list("procedures?limit=1000&patientId=" + records.get(7).patientId()))
                .hasSize(8 * 15)
                .allMatch(procedure -> procedure
                        .getJsonObject("patient")
                        .getString("patientId")
                        .equals(survivor));
        assertThat(Sql.value(server.database(), """
                select count(*) from scheduled_step s join requested_procedure r on r.id = s.procedure_id join imaging_order o on o.id = r.order_id
                join visit v on v.id = o.visit_id join patient p on p.id = s.patient_id
                where o.patient_id <> p.id or v.patient_id <> p.id or p.merged_into is not null""")).isEqualTo("0");
    }
}
