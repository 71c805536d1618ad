package org.gantryris.server.system;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.scenarios.Exam;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** gantry hl7 send and gantry worklist. */
@ExtendWith(SharedServer.class)
class ClientCommandsIT {
    private final GantryServer server;

    @TempDir
    private Path folder;

    ClientCommandsIT(GantryServer server) {
        this.server = server;
    }

    private OutsideProgram.Result gantry(Object... arguments) {
        return OutsideProgram.named("sh")
                .run(Stream.of(
                                List.of(Installation.command()),
                                List.of(arguments),
                                List.of("--port-offset", server.portOffset()))
                        .flatMap(List::stream)
                        .toArray());
    }

    @Test
    void theWalkOfTheReadme() {
        assertThat(gantry("hl7", "send", Installation.home().resolve("examples/order.hl7"))
                        .orFail())
                .contains("order.hl7: AA");
        assertThat(gantry("worklist", "--accession", "A5001").orFail())
                .containsPattern(
                        "CT +CT1,CT2 +Marlowe, Edith +700123 +A5001 +CT head without contrast +SCHEDULED\n1 step");
    }

    @Test
    void sendsABatchSavedAsUtf16AndFailsIfAnyMessageIsRefused() throws IOException {
        Exam exam = Exam.of("Żak^Łucja");
        String batch = "\uFEFFFHS|^~\\&\rBHS|^~\\&\r" + exam.order("NW") + "\r"
                + exam.another().order("CA") + exam.another().order("NW") + "BTS|3\rFTS|1\r";
        OutsideProgram.Result sent = gantry(
                "hl7", "send", Files.writeString(folder.resolve("batch.txt"), batch.replace("\r", "\r\n"), UTF_16LE));
        assertThat(sent.output()).contains("#1: AA", "#2: AE ORC-2: There is no order", "#3: AA");
        assertThat(sent.exitCode()).isOne();
        assertThat(gantry("worklist", "--name", "zak*", "--patient-id", exam.patientId())
                        .orFail())
                .contains("Żak, Łucja", "2 steps");
    }

    @Test
    void aFailureIsOneSentence() throws IOException {
        assertThat(gantry("hl7", "send", Files.writeString(folder.resolve("empty.txt"), "Dear all"))
                        .output())
                .hasLineCount(1)
                .contains("holds no HL7 message");
        assertThat(gantry("hl7", "send", folder.resolve("absent.hl7")).output())
                .hasLineCount(1)
                .contains("does not exist");
        assertThat(gantry("worklist", "--calling", "NOBODY").output())
                .hasLineCount(1)
                .contains("--calling");
        assertThat(gantry("worklist", "--date", "soon").output())
                .hasLineCount(1)
                .contains("not a valid DA");
    }

    @Test
    void aRefusalThatComesLateStillFailsTheCommand() throws Exception {
        Exam exam = Exam.of("Late^Lena").placeOn(server);
        String cancel = exam.order("CA").replace("2.5.1", "2.5.1|||ER|ER") + "ORC|CA|" + Hospital.unique("PL");
        Path file = Files.writeString(folder.resolve("late.hl7"), cancel);
        CompletableFuture<OutsideProgram.Result> sent;
        try (Connection other = server.database().connect();
                Statement statement = other.createStatement()) {
            other.setAutoCommit(false);
            statement.execute("select from patient where patient_id = '" + exam.patientId() + "' for update");
            sent = CompletableFuture.supplyAsync(() -> gantry("hl7", "send", file));
            // Longer than the command waits before it goes on to the next message.
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> !Sql.value(
                                    server.database(),
                                    "select count(*) from pg_locks where not granted and waitstart < now() - interval '2 seconds'")
                            .equals("0"));
            other.rollback();
        }
        assertThat(sent.get().output()).contains("only on failure", ": CE ORC-2");
        assertThat(sent.get().exitCode()).isOne();
    }
}
