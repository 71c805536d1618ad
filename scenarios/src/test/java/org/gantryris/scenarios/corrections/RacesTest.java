package org.gantryris.scenarios.corrections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.gantryris.access.Role;
import org.gantryris.history.History;
import org.junit.jupiter.api.Test;

/** Rules that a read alone cannot guard. A table lock keeps both senders from writing until both have looked. */
class RacesTest extends Mistakes {
    RacesTest() {
        accepted(message("ADT^A28", ANN));
        accepted(message("ADT^A28", BOB));
    }

    private List<String> atOnce(String table, String one, String other) throws SQLException {
        return behind("lock table " + table + " in share mode", List.of(() -> send(one), () -> send(other)));
    }

    /** Starts the commands in order, each once the one before waits for a lock, and then lets all go. */
    private List<String> behind(String lock, List<Supplier<String>> commands) throws SQLException {
        List<CompletableFuture<String>> answers = new ArrayList<>();
        try (Connection holder = bean(DataSource.class).getConnection();
                Statement statement = holder.createStatement()) {
            statement.execute("begin; " + lock);
            for (Supplier<String> command : commands) {
                answers.add(CompletableFuture.supplyAsync(command, job -> new Thread(job).start()));
                Instant limit = Instant.now().plusSeconds(60);
                while (sql.number("select count(*) from pg_locks where not granted") < answers.size()) {
                    assertThat(Instant.now())
                            .as("the command waits for the lock")
                            .isBefore(limit);
                }
            }
            statement.execute("commit");
        }
        return answers.stream().map(CompletableFuture::join).toList();
    }

    @Test
    void anAccessionNumberGoesToOnePatient() throws SQLException {
        List<String> answers = atOnce(
                "requested_procedure",
                orm("NW", ANN, "X1"),
                orm("NW", BOB, "X1").replace("PLX1", "OTHER"));
        assertThat(answers).filteredOn(answer -> answer.contains("MSA|AA|")).hasSize(1);
        assertThat(answers)
                .filteredOn(answer -> answer.contains("Accession number X1 belongs to another patient"))
                .hasSize(1);
    }

    @Test
    void theDatabaseItselfRefusesASecondPatient() {
        order(ANN, "A1");
        order(BOB, "B1");
        assertThatThrownBy(() -> sql.update("update requested_procedure set accession_number = 'A1'"))
                .hasMessageContaining("23505");
    }

    @Test
    void aFillerNumberThatNamesAnOrderGoesToOnePatient() throws SQLException {
        List<String> answers = atOnce(
                "imaging_order",
                orm("NW", ANN, "A1").replace("PLA1", "|F1"),
                orm("NW", BOB, "B1").replace("PLB1", "PLB1|F1"));
        assertThat(answers).filteredOn(answer -> answer.contains("MSA|AA|")).hasSize(1);
        assertThat(answers)
                .filteredOn(answer -> answer.contains("belongs to another patient"))
                .hasSize(1);
    }

    @Test
    void aResendWithANewTimeStampOnASecondConnectionIsAppliedOnce() throws SQLException {
        String order = orm("NW", ANN, "A1");
        assertThat(atOnce(
                        "imaging_order",
                        order.replace("MAIN|||||", "MAIN|||20310303090000||"),
                        order.replace("MAIN|||||", "MAIN|||20310303090030||")))
                .allMatch(answer -> answer.contains("MSA|AA|"));
        assertThat(bean(History.class).ofPatient(patient("ANN"), exam("A1"), ALL))
                .hasSize(1);
    }

    @Test
    void aReportThatWaitsBehindAMoveIsNotFiledUnderTheNewPatient() throws SQLException {
        long exam = order(ANN, "A1").procedure().id();
        long bob = patient("BOB");
        String report = oru(ANN, "A1", "F", "Normal.");
        List<String> answers = behind(
                "lock table scheduled_step in share mode",
                List.of(
                        () -> {
                            by(Role.SCHEDULER, () -> moves.move(exam, bob, WHY));
                            return "moved";
                        },
                        () -> send(report)));
        assertThat(answers.get(1)).contains("MSA|AE|");
        assertThat(served("BOB")).isEmpty();
    }

    @Test
    void anOrderThatWaitsBehindAnUnmergeGoesToThePatientItNames() throws SQLException {
        merge("BOB", ANN);
        long ann = patient("ANN");
        String order = orm("NW", BOB, "B1");
        behind(
                "lock table patient_merge in share mode",
                List.of(
                        () -> {
                            by(Role.SCHEDULER, () -> moves.unmerge(ann, "BOB", WHY));
                            return "unmerged";
                        },
                        () -> send(order)));
        assertThat(owner("B1")).isEqualTo("BOB");
    }
}
