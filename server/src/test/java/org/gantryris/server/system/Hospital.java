package org.gantryris.server.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.hl7.mllp.MllpClient;
import org.gantryris.scenarios.Messages;

/** Sends HL7 to a server, over Gantry's own MLLP client; {@link #viaMllpSend} uses python-hl7's. */
public record Hospital(int port) {
    public static final ZoneId ZONE = Messages.ZONE;

    public Hospital(GantryServer server) {
        this(server.hl7Port());
    }

    public static String unique(String prefix) {
        return Messages.unique(prefix);
    }

    public static String stamp(ZonedDateTime time) {
        return Messages.stamp(time);
    }

    public static String today() {
        return stamp(ZonedDateTime.now()).substring(0, 8);
    }

    public static String segment(String name, Object... numbersAndValues) {
        return Messages.segment(name, numbersAndValues);
    }

    public static String message(String type, String... segments) {
        return Messages.message(type, segments);
    }

    public static String pid(String id, String name, String born) {
        return Messages.pid(id, name, born);
    }

    public String send(String message) {
        return send(message.getBytes(UTF_8));
    }

    public String send(byte[] message) {
        try (MllpClient client = connect()) {
            client.send(message);
            return answer(client);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public MllpClient connect() throws IOException {
        return new MllpClient("127.0.0.1", port, Duration.ofSeconds(30));
    }

    public static String answer(MllpClient client) throws IOException {
        return new String(client.receive(Duration.ofSeconds(60)).orElseThrow(), UTF_8);
    }

    public String accepted(String message) {
        String answer = send(message);
        assertThat(answer).contains("\rMSA|AA|");
        return answer;
    }

    public String viaMllpSend(String message) throws IOException {
        OutsideProgram mllpSend = OutsideProgram.named("mllp_send");
        Path file = Files.writeString(Files.createTempFile("gantry", ".hl7"), message);
        try {
            return mllpSend.run("--loose", "--file", file, "--port", port, "127.0.0.1")
                    .orFail();
        } finally {
            Files.delete(file);
        }
    }
}
