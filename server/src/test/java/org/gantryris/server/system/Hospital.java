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
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.hl7.mllp.MllpClient;

/** Sends HL7 to a server, over Gantry's own MLLP client; {@link #viaMllpSend} uses python-hl7's. */
public record Hospital(int port) {
    public static final ZoneId ZONE = ZoneId.of("Europe/Berlin");

    private static final AtomicLong SERIAL = new AtomicLong(1000);

    public Hospital(GantryServer server) {
        this(server.hl7Port());
    }

    /** An identifier that no other test has. */
    public static String unique(String prefix) {
        return prefix + SERIAL.incrementAndGet();
    }

    public static String stamp(ZonedDateTime time) {
        return DateTimeFormatter.ofPattern("uuuuMMddHHmmss").format(time.withZoneSameInstant(ZONE));
    }

    public static String today() {
        return stamp(ZonedDateTime.now()).substring(0, 8);
    }

    /** A segment from field numbers and values. */
    public static String segment(String name, Object... numbersAndValues) {
        List<String> fields = new ArrayList<>(List.of(name));
        for (int i = 0; i < numbersAndValues.length; i += 2) {
            int number = (Integer) numbersAndValues[i];
            while (fields.size() <= number) {
                fields.add("");
            }
            fields.set(number, numbersAndValues[i + 1].toString());
        }
        return String.join("|", fields);
    }

    /** From the application HIS, in version 2.5.1, under a new control ID. */
    public static String message(String type, String... segments) {
        return "MSH|^~\\&|HIS|MAIN|GANTRY|RAD|20300101120000||" + type + "|" + unique("M") + "|P|2.5.1\r"
                + String.join("\r", segments) + "\r";
    }

    public static String pid(String id, String name, String born) {
        return segment("PID", 1, 1, 3, id, 5, name, 7, born, 8, "F");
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
