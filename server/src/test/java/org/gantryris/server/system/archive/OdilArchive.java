package org.gantryris.server.system.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetLimits;
import org.gantryris.dicom.wire.data.DicomJson;
import org.gantryris.dicom.wire.data.MalformedDataSetException;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.server.platform.FreePorts;
import org.gantryris.server.platform.Scratch;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Resources;

/** Odil as an archive that Gantry calls. It is in the set-up until it is closed. */
final class OdilArchive implements AutoCloseable {
    static final String ANY_CLASS = "1.2";
    static final String MITRA_ONLY = "1.2.840.113532";
    private static final String ALL_FEEDS =
            "['study-events', 'patient-events', 'visit-events', 'report-events', 'mpps']";
    final String aeTitle = Hospital.unique("ARCH");
    private final Api api;
    private final OutsideProgram python = OutsideProgram.python("odil");
    private final Path folder = Scratch.create();
    private final int port;
    private final OutsideProgram.Running odil;
    private int taken;
    /** One message, with the answers to the worklist query that it led to. */
    record Heard(DataSet command, DataSet data, List<DataSet> worklist) {
        String sopClass() {
            return command.getString(Tag.AFFECTED_SOP_CLASS_UID, command.getString(Tag.REQUESTED_SOP_CLASS_UID, ""));
        }

        String uid() {
            return command.getString(
                    Tag.AFFECTED_SOP_INSTANCE_UID, command.getString(Tag.REQUESTED_SOP_INSTANCE_UID, ""));
        }
        /** Such as "study 2" or "N-SET". */
        String kind() {
            return switch (command.getInt(Tag.COMMAND_FIELD, 0)) {
                case 0x0140 -> "N-CREATE";
                case 0x0120 -> "N-SET";
                case 0x8110 -> "N-GET response";
                default ->
                    Map.of(
                                            Uid.DETACHED_PATIENT_MANAGEMENT,
                                            "patient",
                                            Uid.DETACHED_VISIT_MANAGEMENT,
                                            "visit",
                                            Uid.DETACHED_STUDY_MANAGEMENT,
                                            "study",
                                            Uid.DETACHED_INTERPRETATION_MANAGEMENT,
                                            "report")
                                    .getOrDefault(sopClass(), sopClass())
                            + " " + command.getInt(Tag.EVENT_TYPE_ID);
            };
        }

        String text(int tag) {
            return data.getString(tag, "");
        }

        List<String> references(int tag) {
            return data.getSequence(tag).stream()
                    .map(item -> item.getString(Tag.REFERENCED_SOP_INSTANCE_UID))
                    .toList();
        }
    }
    /** It accepts the SOP classes with this prefix, and wants every feed. */
    OdilArchive(GantryServer server, String classPrefix) {
        api = new Api(server);
        int offset = FreePorts.offset();
        port = FreePorts.DICOM + offset;
        rules("{}");
        odil = python.start(
                Resources.path("odil_archive.py"),
                port,
                FreePorts.HL7 + offset,
                server.dicomPort(),
                aeTitle,
                classPrefix,
                folder.resolve("rules.json"));
        await().atMost(Duration.ofMinutes(1)).until(() -> odil.output().contains("listening"));
        setUp(ALL_FEEDS, "");
    }
    /** The further keys each begin with a comma. */
    OdilArchive setUp(String feeds, String furtherKeys) {
        api.ok(
                "PUT",
                "set-up/dicomPeers/" + aeTitle,
                "{'role': 'archive', 'host': '127.0.0.1', 'port': %d, 'transferSyntaxes': ['implicit-little'], 'send': %s%s}"
                        .formatted(port, feeds, furtherKeys));
        return this;
    }
    /** See odil_archive.py. */
    OdilArchive rules(String json) {
        try {
            Files.move(
                    Files.writeString(folder.resolve("next.json"), json.replace('\'', '"')),
                    folder.resolve("rules.json"),
                    StandardCopyOption.ATOMIC_MOVE);
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
    /** Waits for the next messages, which must be of these kinds. */
    List<Heard> hears(String... kinds) {
        int end = taken + kinds.length;
        await().pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(40))
                .untilAsserted(() -> assertThat(lines())
                        .as(() -> odil.output() + queueState())
                        .hasSizeGreaterThanOrEqualTo(end));
        List<Heard> heard =
                lines().subList(taken, end).stream().map(OdilArchive::parse).toList();
        taken = end;
        assertThat(heard).extracting(Heard::kind).containsExactly(kinds);
        return heard;
    }
    /** Waits until the queue's messages are in these states. */
    List<JsonObject> awaitQueue(String... states) {
        await().atMost(Duration.ofSeconds(40))
                .untilAsserted(() -> assertThat(api.list(queue()))
                        .extracting(message -> message.getString("state"))
                        .containsExactly(states));
        return api.list(queue());
    }

    void hasHeardNothingElse() {
        awaitQueue();
        assertThat(lines()).hasSize(taken);
    }
    /** Passes over what has come so far. */
    void forget() {
        awaitQueue();
        taken = lines().size();
    }

    JsonObject queueState() {
        return api.list("queues").stream()
                .filter(queue -> queue.getString("destination").equals(aeTitle)
                        && queue.getString("protocol").equals("DICOM"))
                .findFirst()
                .orElseThrow();
    }

    String queue() {
        return "queues/DICOM/" + aeTitle;
    }

    private List<String> lines() {
        String output = odil.output();
        return output.substring(0, output.lastIndexOf('\n') + 1)
                .lines()
                .filter(line -> line.startsWith("["))
                .toList();
    }

    private static Heard parse(String line) {
        try {
            List<DataSet> parts = DicomJson.readAll(line, DataSetLimits.DEFAULT);
            return new Heard(parts.get(0), parts.get(1), parts.subList(2, parts.size()));
        } catch (MalformedDataSetException e) {
            throw new AssertionError(line, e);
        }
    }

    @Override
    public void close() {
        try (odil) {
            api.ok("DELETE", queue(), null);
            api.ok("DELETE", "set-up/dicomPeers/" + aeTitle, null);
        } finally {
            Scratch.delete(folder);
        }
    }
}
