package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import org.gantryris.db.Schema;
import org.gantryris.server.platform.DataFolder;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.EmbeddedPostgres;
import org.gantryris.server.platform.FreePorts;
import org.gantryris.server.platform.Scratch;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;

/** --db-url, against a PostgreSQL that this test runs. */
class ExternalDatabaseIT {
    /** Holds what is special to a shell, XML, a URL and WildFly's expressions. */
    private static final String PASSWORD = "a$$b ${user.dir} <&\"%20\\ ü";

    private static final int OFFSET = FreePorts.offset();
    private static Path folder;
    private static DataFolder data;
    private static EmbeddedPostgres postgres;
    private static Database administration;

    @AutoClose
    private GantryServer server;

    @BeforeEach
    void createServer(TestInfo test) {
        server = new GantryServer(
                "external-" + test.getTestMethod().orElseThrow().getName());
    }

    @BeforeAll
    static void createPostgres() throws Exception {
        folder = Scratch.create();
        data = DataFolder.lock(folder);
        startPostgres();
        Sql.execute(postgres.database(), "alter role gantry password '" + PASSWORD + "'");
        administration = new Database(postgres.database().url(), "gantry", PASSWORD);
    }

    private static void startPostgres() throws InterruptedException {
        postgres = EmbeddedPostgres.start(Installation.home(), data, OFFSET, progress -> {});
    }

    @AfterAll
    static void removePostgres() throws Exception {
        EmbeddedPostgres.stopAll(data);
        data.close();
        Scratch.delete(folder);
    }

    private static Database create(String name, String options) throws Exception {
        Sql.execute(administration, "create database " + name + " " + options);
        return new Database(administration.url().replace("/gantry", "/" + name), "gantry", PASSWORD);
    }

    @Test
    void servesFromItAndOutlastsItsRestart() throws Exception {
        Database database = create("ris", "");
        server.withDatabase(database).withTestSite().start();
        assertThat(server.data().resolve("postgresql")).doesNotExist();
        assertThat(Sql.value(database, "select bool_and(success) from flyway_schema_history"))
                .isEqualTo("t");
        Exam exam = Exam.of("Away^Ava");
        String order = exam.order("NW", 24, "CT");
        postgres.close();
        try {
            assertThat(new Hospital(server).send(order)).contains("MSA|AR|", "database is not available");
            assertThat(Findscu.run(server, "CT1", "PatientName").statuses()).containsExactly("C001");
            assertThat(new Odil(server, "CT1").create("1.2.3", exam.begun()).status())
                    .isEqualTo(0x0213);
            new Api(server).refused(503, "GET", "procedures", null);
            assertThat(server.get("/health").statusCode()).isEqualTo(503);
        } finally {
            startPostgres();
        }
        await().atMost(Duration.ofMinutes(1)).until(() -> server.get("/health").statusCode() == 200);
        new Hospital(server).accepted(order);
        assertThat(Findscu.run(server, "CT1", "PatientName").matches()).hasSize(1);
        server.stop();
    }

    @Test
    void wrongPassword() {
        server.withDatabase(new Database(administration.url(), "gantry", "not-this-one"));
        assertThat(refusal())
                .contains("refused the password", "GANTRY_DB_PASSWORD")
                .doesNotContain("not-this-one");
    }

    @Test
    void absentDatabase() {
        server.withDatabase(new Database(administration.url() + "_absent", "gantry", PASSWORD));
        assertThat(refusal()).contains("\"gantry_absent\" does not exist");
    }

    @Test
    void anEncodingThatCannotHoldEveryName() throws Exception {
        server.withDatabase(create("latin", "encoding 'LATIN1' template template0"));
        assertThat(refusal()).contains("LATIN1", "UTF8");
    }

    @Test
    void aDatabaseOfANewerRelease() throws Exception {
        Database database = create("newer", "");
        Schema.migrate(database.dataSource());
        Sql.execute(database, """
                insert into flyway_schema_history
                    (installed_rank, version, description, type, script, installed_by, execution_time, success)
                values (9999, '9999', 'later', 'SQL', 'V9999__later.sql', 'gantry', 0, true)""");
        server.withDatabase(database);
        assertThat(refusal()).contains("newer release", "9999");
    }

    private String refusal() {
        String sentence = server.launch().awaitRefusal();
        assertThat(server.processes()).isEmpty();
        return sentence;
    }
}
