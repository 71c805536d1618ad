package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.gantryris.common.Uids;
import org.gantryris.scenarios.Exam;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.postgresql.PGConnection;

/** A database connection that ends in the middle of a request gives a refusal that invites a retry. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LostConnectionIT {
    private static final int RESOURCE_LIMITATION = 0x0213;
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @AutoClose
    private final GantryServer server = new GantryServer("lost-connection").withTestSite();

    @BeforeAll
    void start() {
        server.start();
    }

    /** As a sender would, after AR. */
    private void send(String message) {
        await().atMost(PATIENCE).until(() -> new Hospital(server).send(message).contains("MSA|AA|"));
    }

    @Test
    void whileThePatientIsRead() throws Exception {
        Exam exam = Exam.of("Cutoff^Cora");
        send(exam.order("NW"));
        Odil scanner = new Odil(server, "CT1");
        String uid = Uids.next();
        try (Connection blocker = server.database().connect();
                Statement statement = blocker.createStatement()) {
            blocker.setAutoCommit(false);
            statement.execute("select from patient where patient_id = '" + exam.patientId() + "' for update");
            var answer = CompletableFuture.supplyAsync(() -> scanner.create(uid, exam.begun()));
            String waiting = "select pid from pg_stat_activity where %d = any(pg_blocking_pids(pid))"
                    .formatted(blocker.unwrap(PGConnection.class).getBackendPID());
            long pid = Long.parseLong(
                    await().atMost(PATIENCE).until(() -> Sql.value(server.database(), waiting), Objects::nonNull));
            server.run()
                    .process()
                    .descendants()
                    .filter(process -> process.pid() == pid)
                    .forEach(ProcessHandle::destroyForcibly);
            assertThat(answer.join().status()).isEqualTo(RESOURCE_LIMITATION);
        }
        await().atMost(PATIENCE)
                .ignoreExceptions()
                .untilAsserted(() -> scanner.create(uid, exam.begun()).succeeded());
        awaitStatus(exam, "STARTED");
    }

    @Test
    void duringTheCommit() throws Exception {
        Exam exam = Exam.of("Commit^Carl");
        send(exam.order("NW"));
        String cancel = exam.order("CA");
        awaitStatus(exam, "SCHEDULED");
        Sql.execute(server.database(), """
                create function hang_up() returns trigger language plpgsql as
                    'begin perform pg_terminate_backend(pg_backend_pid()); perform pg_sleep(1); return null; end';
                create constraint trigger hangs_up after update on requested_procedure initially deferred
                    for each row when (new.accession_number = '%s') execute function hang_up()""".formatted(exam.accession()));
        try {
            assertThat(new Hospital(server).send(cancel)).contains("MSA|AR|", "The database is not available");
            assertThat(new Odil(server, "CT1").create(Uids.next(), exam.begun()).status())
                    .isEqualTo(RESOURCE_LIMITATION);

        } finally {
            Sql.execute(server.database(), "drop function hang_up cascade");
        }
        send(cancel);
        awaitStatus(exam, "CANCELLED");
    }

    private void awaitStatus(Exam exam, String status) {
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(new Api(server).status(exam)).isEqualTo(status));
    }
}
