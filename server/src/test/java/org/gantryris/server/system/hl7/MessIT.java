package org.gantryris.server.system.hl7;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.server.system.Hospital.segment;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.gantryris.site.file.SiteFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What feeds get wrong gives the same result as a clean message. */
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

    private static Arguments text(String name, UnaryOperator<String> change) {
        return bytes(name, message -> change.apply(message).getBytes(UTF_8));
    }

    private static Arguments bytes(String name, Function<String, byte[]> change) {
        return Arguments.of(name, change);
    }

    private static String declaring(String message, String set) {
        return message.replace("|2.5.1\r", "|2.5.1||||||" + set + "\r");
    }

    private static String startIn(String message, String segment) {
        return message.replace("204006010930", "").replaceFirst("\rOBR", segment + "\rOBR");
    }

    static Stream<Arguments> mess() {
        return Stream.of(
                text("clean", m -> m),
                text("LF", m -> m.replace('\r', '\n')),
                text("CRLF and blank lines", m -> m.replace("\r", "\r\n\r\n")),
                text("no last CR", String::strip),
                text("byte-order mark", m -> "\uFEFF" + m),
                text("Z segments", m -> m.replace("\rORC", "\rZPI|1|x^y\rORC") + "ZZZ\r"),
                text("segments in reverse", m -> {
                    List<String> lines = new ArrayList<>(m.lines().toList());
                    Collections.reverse(lines.subList(1, lines.size()));
                    return String.join("\r", lines);
                }),
                text("stray escape character", m -> m.replace("\rORC", "\rPV1|1|O|C:\\temp\rORC")),
                text("accents apart from their letters", m -> Normalizer.normalize(m, Normalizer.Form.NFD)),
                text(
                        "no-break spaces",
                        m -> m.replace("||Müller", "\u00A0||\u00A0Müller").replace("Pain", "Pain\u00A0")),
                text("raw line break in a field", m -> m.replace("Head CT", "Head\nCT")),
                text("hexadecimal escapes", m -> m.replace("ü", "\\XC3BC\\")),
                text(
                        "other delimiters",
                        m -> m.replace('|', '#')
                                .replace('^', '$')
                                .replace('~', '%')
                                .replace('&', '@')),
                text(
                        "five encoding characters",
                        m -> m.replace("^~\\&", "^~\\&#").replace("2.5.1", "2.7")),
                text("fractions and UTC", m -> m.replace("204006010930", "20400601073000.0000+0000")),
                text("another offset", m -> m.replace("204006010930", "204006010330-0400")),
                text("start in ORC-7", m -> startIn(m, "|||||^^^204006010930")),
                text("start in TQ1", m -> startIn(m, "\r" + segment("TQ1", 7, "204006010930"))),
                text("start in OBR-6", m -> m.replace("204006010930", "").replace("CT^L||", "CT^L||204006010930")),
                text("UTF-8 declared as Latin-1", m -> declaring(m, "8859/1")),
                text("a set that nobody knows", m -> declaring(m, "KLINGON")),
                bytes("Latin-1 undeclared", m -> m.getBytes(ISO_8859_1)),
                bytes(
                        "Latin-1 declared as UTF-8",
                        m -> declaring(m, "UNICODE UTF-8").getBytes(ISO_8859_1)),
                bytes(
                        "Latin-1 under a common name",
                        m -> declaring(m, "ISO-8859-1").getBytes(ISO_8859_1)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("mess")
    void isTakenLikeACleanMessageAndKeptByteForByte(String name, Function<String, byte[]> mess) throws Exception {
        byte[] sent = mess.apply(clean());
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

    @ParameterizedTest
    @CsvSource({
        "HIS, 8859/5, ISO-8859-5, Орлова^Нина",
        "CYRILLIC, '', windows-1251, Орлова^Нина",
        "FORCED, 8859/1, ISO-8859-2, Dvořák^Łucja",
        "HIS, '', windows-1252, Œuvray^Šárka",
        "HIS, GB 18030-2000, GB18030, 東^億",
        "HIS, ~ISO IR87, ISO-2022-JP, 宮本^万里"
    })
    void theCharacterSetIsTheDeclaredOneOrElseTheSenders(String sender, String declared, String charset, String name) {
        Exam named = Exam.of(name);
        assertThat(hospital.send(declaring(named.order("NW"), declared)
                        .replace("|HIS|", "|" + sender + "|")
                        .getBytes(Charset.forName(charset))))
                .contains("MSA|AA|");
        assertThat(api.procedure(named).getJsonObject("patient").getString("name"))
                .isEqualTo(name);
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

    @Test
    void aSendersEntryMayBePastedFromAWebPage(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("site.yaml"), "hl7Senders:\n\u00A0\u00A0- name:\u00A0Ho\u0302pital\u00A0Nord\n");
        assertThat(SiteFile.read(file).site().hl7Sender("Hôpital Nord", "").name())
                .isEqualTo("Hôpital Nord");
    }
}
