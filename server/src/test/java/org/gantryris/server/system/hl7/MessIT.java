package org.gantryris.server.system.hl7;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Bytes and frames on the wire. MessTest has all that feeds get wrong. */
@ExtendWith(SharedServer.class)
class MessIT {
    private static final String START = "2040-06-01T09:30:00+02:00";

    private final Hospital hospital;
    private final Api api;
    private final Exam exam = Exam.of("Müller^Zoë");

    MessIT(GantryServer server) {
        hospital = new Hospital(server);
        api = new Api(server);
    }

    private String clean() {
        return exam.order("NW", 13, "Pain", 36, "204006010930");
    }

    @Test
    void undeclaredLatin1IsTakenLikeACleanMessageAndKeptByteForByte() throws Exception {
        byte[] sent = clean().getBytes(ISO_8859_1);
        assertThat(hospital.send(sent)).contains("\rMSA|AA|M");
        JsonObject procedure = api.procedure(exam);
        assertThat(List.of(
                        procedure.getJsonObject("patient").getString("name"),
                        procedure.getString("studyInstanceUid"),
                        procedure.getJsonObject("details").getString("clinicalInformation"),
                        api.step(exam).getString("start")))
                .containsExactly(exam.name(), exam.studyUid(), "Pain", START);
        int id = api.list("messages?patientId=" + exam.patientId()).get(0).getInt("id");
        HttpRequest request = HttpRequest.newBuilder(api.server().uri("/api/v1/messages/" + id + "/content"))
                .header("Authorization", api.authorization())
                .build();
        assertThat(HttpClient.newHttpClient()
                        .send(request, HttpResponse.BodyHandlers.ofByteArray())
                        .body())
                .isEqualTo(sent);
    }

    @Test
    void framesMayBeSplitAndJoinedAnywhere() throws IOException {
        List<Exam> exams = Stream.generate(exam::another).limit(12).toList();
        byte[] stream = exams.stream()
                .map(each -> "\u000B" + each.order("NW") + "\u001C\r\n")
                .collect(Collectors.joining())
                .getBytes(UTF_8);
        Random random = new Random(4);
        try (Socket socket = new Socket("127.0.0.1", hospital.port())) {
            socket.setTcpNoDelay(true);
            for (int at = 0; at < stream.length; ) {
                int length = Math.min(stream.length - at, 1 + random.nextInt(random.nextBoolean() ? 3 : 700));
                socket.getOutputStream().write(stream, at, length);
                at += length;
            }
            socket.shutdownOutput();
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8).split("MSA\\|AA\\|"))
                    .hasSize(13);
        }
        assertThat(api.list("procedures?patientId=" + exam.patientId())).hasSize(12);
    }
}
