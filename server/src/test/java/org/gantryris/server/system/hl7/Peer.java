package org.gantryris.server.system.hl7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.Json;
import jakarta.json.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.server.platform.FreePorts;
import org.gantryris.server.platform.Scratch;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Resources;

/** python-hl7 as a destination, which is in the set-up until it is closed. Its name is its application. */
final class Peer implements AutoCloseable {
    final String name = Hospital.unique("PEER");
    private final OutsideProgram python = OutsideProgram.python("hl7");
    private final int port = FreePorts.HL7 + FreePorts.offset();
    private final Path folder = Scratch.create();
    private final Map<String, Object> rules = new HashMap<>();
    private final Api api;
    private OutsideProgram.Running program;
    /** A message as python-hl7 has read it. */
    record Heard(JsonObject json) {
        /** A place such as OBR-4 gives the field as written, and OBR-4.2 the component's text. */
        List<String> all(String place) {
            return json.getJsonArray("segments").getValuesAs(JsonObject.class).stream()
                    .filter(segment -> place.startsWith(segment.getString("name")))
                    .map(segment -> segment.getString(place.substring(4), ""))
                    .toList();
        }

        String get(String place) {
            return all(place).stream().findFirst().orElse("");
        }

        List<String> get(String... places) {
            return Stream.of(places).map(this::get).toList();
        }
        /** Such as "ORM^O01 NW SC". */
        String gist() {
            return String.join(" ", get("MSH-9.1") + "^" + get("MSH-9.2"), get("ORC-1"), get("ORC-5"), get("OBR-25"))
                    .replaceAll(" +", " ")
                    .strip();
        }
    }
    /** The keys are those of its entry. It does not listen yet. */
    Peer(GantryServer server, String keys) {
        api = new Api(server);
        answer("*", "accept");
        api.ok("PUT", "set-up/hl7Destinations/" + name, "{'host':'127.0.0.1','port':%d,%s}".formatted(port, keys));
    }

    Peer listen() {
        program = python.start(Resources.path("hl7_peer.py"), port, folder.resolve("rules.json"));
        soon(() -> assertThat(program.output()).startsWith("listening"));
        return this;
    }

    void answer(String patientId, String rule) {
        rules.put(patientId, rule);
        try {
            Files.move(
                    Files.writeString(
                            folder.resolve("next"),
                            Json.createObjectBuilder(rules).build().toString()),
                    folder.resolve("rules.json"),
                    StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
    /** The message as this system would send it. */
    String own(String message) {
        return message.replace("|HIS|MAIN|", "|" + name + "|MAIN|");
    }

    List<Heard> heard(String patientId) {
        return program.output()
                .lines()
                .filter(line -> line.endsWith("}]}"))
                .map(line -> new Heard(Api.parse(line).asJsonObject()))
                .filter(heard -> heard.get("PID-3.1").equals(patientId))
                .toList();
    }
    /** Once the queue is empty, all that it has heard of the patient must be this. */
    List<Heard> hasHeard(String patientId, String... gists) {
        soon(() -> assertThat(queued()).isEmpty());
        List<Heard> heard = heard(patientId);
        assertThat(heard).extracting(Heard::gist).containsExactly(gists);
        return heard;
    }

    String queue() {
        return "queues/HL7/" + name;
    }

    List<JsonObject> queued() {
        return api.list(queue());
    }

    void hasQueued(String... states) {
        soon(() -> assertThat(queued())
                .extracting(message -> message.getString("state"))
                .containsExactly(states));
    }
    /** Ends the pauses between tries meanwhile. */
    void failsWith(String reason) {
        soon(() -> {
            String failure = api.list("queues").stream()
                    .filter(queue -> queue.getString("destination").equals(name))
                    .map(queue -> queue.getString("failure", ""))
                    .findFirst()
                    .orElseThrow();
            retry();
            assertThat(failure).contains(reason);
        });
    }

    void retry() {
        api.ok("POST", queue() + "/retry", null);
    }

    static void soon(org.awaitility.core.ThrowingRunnable assertion) {
        await().pollDelay(Duration.ZERO).atMost(Duration.ofMinutes(1)).untilAsserted(assertion);
    }

    @Override
    public void close() {
        try {
            api.ok("DELETE", queue(), null);
            api.ok("DELETE", "set-up/hl7Destinations/" + name, null);
        } finally {
            if (program != null) {
                program.close();
            }
            Scratch.delete(folder);
        }
    }
}
