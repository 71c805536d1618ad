package org.gantryris.server.system.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.Findscu;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Idle, stalled and oversized input on every port leaves the usual work possible, under the default heap. */
@ExtendWith(SharedServer.class)
class CrowdIT {
    private static final int CROWD = 1000;
    private final GantryServer server;
    private final List<Socket> open = new ArrayList<>();

    CrowdIT(GantryServer server) {
        this.server = server;
    }

    @AfterEach
    void usualWorkGoesOnWhileTheyAreStillThere() throws IOException {
        try {
            Exam exam = Exam.of("Crowded^Cora").placeOn(server);
            assertThat(Findscu.run(server, "CT1", "AccessionNumber=" + exam.accession())
                            .matches())
                    .hasSize(1);
            assertThat(new Api(server).status(exam)).isEqualTo("SCHEDULED");
            assertThat(new Visitor(server)
                            .logIn("admin", GantryServer.ADMIN_PASSWORD)
                            .statusCode())
                    .isEqualTo(302);
            assertThat(Files.readString(server.data().resolve("logs/server.log")))
                    .doesNotContain("OutOfMemoryError");
        } finally {
            for (Socket socket : open) {
                socket.close();
            }
        }
    }

    private Socket connect(int port, String text) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        open.add(socket);
        socket.setSoTimeout(60_000);
        socket.getOutputStream().write(text.getBytes(ISO_8859_1));
        return socket;
    }

    private static String statusLine(Socket socket) throws IOException {
        return new String(socket.getInputStream().readNBytes(12), ISO_8859_1);
    }
    /** False if the server hangs up first. */
    private static boolean takes(Socket socket, byte[] bytes, int times) {
        try {
            for (int i = 0; i < times; i++) {
                socket.getOutputStream().write(bytes);
            }
            return true;
        } catch (IOException closed) {
            return false;
        }
    }

    private static String post(String length) {
        return "POST /login.xhtml HTTP/1.1\r\nHost: gantry\r\nContent-Type: application/x-www-form-urlencoded\r\n"
                + length + "\r\n\r\n";
    }

    @Test
    void aThousandIdleConnectionsOnEachPort() throws IOException {
        for (int i = 0; i < CROWD; i++) {
            for (int port : List.of(server.webPort(), server.dicomPort(), server.hl7Port())) {
                connect(port, "");
            }
        }
    }

    @Test
    void aThousandUnfinishedRequestsOnEachPort() throws IOException {
        for (int i = 0; i < CROWD; i++) {
            connect(
                    server.webPort(),
                    switch (i % 4) {
                        case 0 -> "GET /health HTTP/1.1\r\nCookie: " + "x".repeat(15_000);
                        case 1 -> post("Content-Length: 20000") + "a=";
                        case 2 -> post("Content-Length: 1900000") + "a=";
                        default -> post("Transfer-Encoding: chunked") + "ffff\r\na=";
                    });
            connect(server.hl7Port(), "\u000bMSH|" + "x".repeat(60_000));
            // An association request that announces 256 KB.
            takes(connect(server.dicomPort(), "\1\0\0\4\0\0"), new byte[250_000], 1);
        }
    }

    @Test
    void oversizedHttp() throws IOException {
        assertThat(statusLine(connect(server.webPort(), post("Content-Length: 11000000"))))
                .isEqualTo("HTTP/1.1 400");
        assertThat(statusLine(connect(
                        server.webPort(), "GET /health HTTP/1.1\r\nCookie: " + "x".repeat(17_000) + "\r\n\r\n")))
                .isEqualTo("HTTP/1.1 400");
        for (String length : List.of("Content-Length: 9000000", "Transfer-Encoding: chunked")) {
            Socket socket = connect(server.webPort(), post(length));
            socket.getOutputStream()
                    .write((length.startsWith("Content") ? "x".repeat(9_000_000) : "0\r\n\r\n").getBytes(ISO_8859_1));
            assertThat(statusLine(socket)).isEqualTo("HTTP/1.1 413");
        }
        assertThat(takes(
                        connect(
                                server.webPort(),
                                post("Transfer-Encoding: chunked").replace("x-www-form-urlencoded", "json")),
                        ("10000\r\n" + "x".repeat(0x10000) + "\r\n").getBytes(ISO_8859_1),
                        8000))
                .isFalse();
    }

    @Test
    void manyLargeFormsAtOnce() {
        String form = "a=" + "x".repeat(1_900_000);
        HttpRequest request = HttpRequest.newBuilder(server.uri("/login.xhtml"))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofByteArray(form.getBytes(ISO_8859_1)))
                .timeout(Duration.ofMinutes(2))
                .build();
        HttpClient http =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        assertThat(Stream.generate(() -> http.sendAsync(request, HttpResponse.BodyHandlers.discarding()))
                        .limit(100)
                        .toList())
                .allSatisfy(answer -> assertThat(answer.join().statusCode()).isEqualTo(200));
    }

    @Test
    void oversizedHl7() throws IOException {
        byte[] megabyte = "x".repeat(1 << 20).getBytes(ISO_8859_1);
        for (int i = 0; i < 30; i++) {
            assertThat(takes(connect(server.hl7Port(), "\u000b" + Hospital.message("ADT^A08")), megabyte, 15))
                    .isTrue();
        }
        assertThat(new Hospital(server).send(Hospital.message("ADT^A08", "ZZZ|" + "x".repeat(17 << 20))))
                .contains("MSA|AR|");
    }

    @Test
    void oversizedDicom() throws IOException {
        assertThat(connect(server.dicomPort(), "\1\0\177\377\377\377")
                        .getInputStream()
                        .read())
                .as("A-ABORT")
                .isEqualTo(7);
        String context = item(0x20, "\1\0\0\0" + item(0x30, "1.2.840.10008.1.1") + item(0x40, "1.2.840.10008.1.2"));
        String request = pdu(
                1,
                "\0\1\0\0" + "%-16s%-16s".formatted("GANTRY", "CT1") + "\0".repeat(32)
                        + item(0x10, "1.2.840.10008.3.1.1.1") + context);
        // A C-ECHO that announces a data set, of which 7 MB come and the end never does.
        String command = pdu(4, sized("\1\3" + "\0\0\0\1\2\0\0\0\60\0" + "\0\0\0\10\2\0\0\0\0\0"));
        byte[] fragment = pdu(4, sized("\1\0" + "x".repeat(60_000))).getBytes(ISO_8859_1);
        List<Socket> taken = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            Socket socket = connect(server.dicomPort(), request);
            assertThat(socket.getInputStream().read()).as("A-ASSOCIATE-AC").isEqualTo(2);
            if (takes(socket, command.getBytes(ISO_8859_1), 1) && takes(socket, fragment, 120)) {
                taken.add(socket);
            }
        }
        // The system's buffers can take it all before the server hangs up, which only a later write shows.
        await().atMost(Duration.ofSeconds(20)).untilAsserted(() -> {
            taken.removeIf(socket -> !takes(socket, pdu(4, sized("\1\0x")).getBytes(ISO_8859_1), 1));
            assertThat(taken.size()).isBetween(1, 99);
        });
    }

    private static String sized(String body) {
        return new String(ByteBuffer.allocate(4).putInt(body.length()).array(), ISO_8859_1) + body;
    }

    private static String pdu(int type, String body) {
        return (char) type + "\0" + sized(body);
    }

    private static String item(int type, String body) {
        return (char) type + "\0" + sized(body).substring(2);
    }
}
