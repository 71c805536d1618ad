package org.gantryris.server.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.List;
import org.gantryris.hl7.mllp.MllpClient;
import org.gantryris.scenarios.Exam;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds of every route. */
@ExtendWith(SharedServer.class)
class HttpIT {
    private final GantryServer server;
    private final Api api;

    HttpIT(GantryServer server) {
        this.server = server;
        api = new Api(server);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Basic !!!", "Basic YWRtaW4=", "Basic bm9ib2R5Ondyb25n", "Bearer unknown", "Digest x"})
    void withoutValidCredentialsTheAnswerIs401(String header) {
        new Api(server, header).refused(401, "GET", "procedures", null);
        new Api(server, header).refused(401, "GET", "/dicomweb/modality-scheduled-procedure-steps", null);
    }

    @Test
    void aTokenWorksUntilItIsRevoked() {
        JsonObject token = api.ok("POST", "tokens", "{'label': 'script'}").asJsonObject();
        Api script = new Api(server, "Bearer " + token.getString("secret"));
        assertThat(script.list("procedures?accession=none")).isEmpty();
        api.ok("DELETE", "tokens/" + token.getInt("id"), null);
        script.refused(401, "GET", "procedures", null);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "400|GET|procedures?limit=many||limit must be a whole number",
                "400|GET|procedures?limit=0||the limit must be 1 to",
                "400|GET|procedures?status=DONE||must be one of",
                "400|GET|messages?from=yesterday||a time with its offset",
                "400|POST|tokens|{'label': |not the JSON",
                "400|POST|tokens|{}|needs label",
                "404|GET|procedures/0||no procedure 0",
                "404|GET|nothing||no such route",
                "405|DELETE|procedures||method"
            })
    void aBadRequestIsAProblemThatNamesItsCause(int status, String method, String path, String body, String cause) {
        assertThat(api.refused(status, method, path, body)).contains(cause);
    }

    @Test
    void garbageClosesOnlyItsOwnConnection() throws IOException {
        byte[] garbage = "GET / \u0001\u0002 nonsense\r\n\r\n".repeat(5000).getBytes(UTF_8);
        try (MllpClient feed = new Hospital(server).connect()) {
            for (int port : List.of(server.webPort(), server.dicomPort(), server.hl7Port())) {
                try (Socket socket = new Socket("127.0.0.1", port)) {
                    socket.setSoTimeout(60_000);
                    Throwable end = catchThrowable(() -> {
                        socket.getOutputStream().write(garbage);
                        socket.getInputStream().readAllBytes();
                    });
                    assertThat(end instanceof SocketTimeoutException)
                            .as("port %d stayed open", port)
                            .isFalse();
                }
            }
            Exam exam = Exam.of("Still^Served");
            feed.send(exam.order("NW").getBytes(UTF_8));
            assertThat(Hospital.answer(feed)).contains("MSA|AA|");
            assertThat(Findscu.run(server, "CT1", "AccessionNumber=" + exam.accession())
                            .matches())
                    .hasSize(1);
        }
    }
}
