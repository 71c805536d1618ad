package org.gantryris.server.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.flywaydb.core.Flyway;
import org.gantryris.db.Schema;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.platform.Database;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.Timeout;

/** --db-url, against a PostgreSQL that this test runs: two nodes, backups, and what is refused. */
class ExternalDatabaseIT {
    /** Holds what is special to a shell, XML, a URL and WildFly's expressions. */
    private static final String PASSWORD = "a$$b ${user.dir} <&\"%20\\ ü";

    private static OwnPostgres postgres;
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
        postgres = new OwnPostgres().start();
        Sql.execute(postgres.database(), "alter role gantry password '" + PASSWORD + "'");
        administration = new Database(postgres.database().url(), "gantry", PASSWORD);
    }

    @AfterAll
    static void removePostgres() throws Exception {
        postgres.close();
    }

    private static Database create(String name, String options) throws Exception {
        Sql.execute(administration, "create database " + name + " " + options);
        return new Database(administration.url().replace("/gantry", "/" + name), "gantry", PASSWORD);
    }

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void twoNodesShareItThroughLoadAndFailures() throws Exception {
        Database database = create("ris", "");
        try (var other = new GantryServer("external-second-node")) {
            // Both at once, so that they race for the schema, the set-up and the first user.
            Stream.of(server, other)
                    .map(node -> node.withDatabase(new Database(
                                    database.url() + "?ApplicationName=" + node.portOffset(), "gantry", PASSWORD))
                            .withTestSite()
                            .launch())
                    .toList()
                    .forEach(Run::awaitReady);
            outlastsItsRestart(database);
            seesTheOthersSetUp(server, other);
            seesTheOthersSetUp(other, server);
            GantryServer survivor = losesTheDeliveringNodeUnderLoad(database, other);
            finishesWorkInFlightOnSigterm(survivor, database);
        }
        everyTableComesBackFromABackup(database);
    }

    private static void seesTheOthersSetUp(GantryServer changed, GantryServer other) {
        String station = Hospital.unique("US");
        String code = Hospital.unique("SONO");
        await().atMost(Duration.ofMinutes(1)).until(() -> other.get("/health").statusCode() == 200);
        new Api(other).refused(404, "GET", "slots?procedure=" + code, null);
        new Api(changed).ok("PUT", "set-up/stations/" + station, "{'modality':'" + station + "'}");
        new Api(changed).ok("PUT", "set-up/procedures/" + code, "{'steps':[{'modality':'" + station + "'}]}");
        assertThat(new Api(other).list("slots?limit=1&procedure=" + code))
                .extracting(slot -> slot.getString("station"))
                .containsExactly(station);
        assertThat(Findscu.run(other, station, "PatientName").matches()).hasSize(1);
    }

    private GantryServer losesTheDeliveringNodeUnderLoad(Database database, GantryServer other) throws Exception {
        try (var load = new Load(database, server, other)) {
            load.awaitVisits(15);
            // Its restore checks every foreign key, which tables read at different moments would break.
            new Cli(server.folder(), database).ok("backup", "busy.gz");
            boolean firstDelivers = Sql.value(
                            database,
                            "select application_name from pg_locks join pg_stat_activity using (pid) where locktype = 'advisory' and granted and classid = x'6F75'::int::oid")
                    .equals("" + server.portOffset());
            load.avoid((firstDelivers ? server : other).kill());
            load.awaitVisits(10);
            System.out.println(load.finish());
            new Cli(server.folder(), create("busy", "")).ok("restore", "busy.gz");
            return firstDelivers ? other : server;
        }
    }

    private static void finishesWorkInFlightOnSigterm(GantryServer node, Database database) throws Exception {
        CompletableFuture<String> answer;
        try (Connection blocker = database.connect();
                Statement statement = blocker.createStatement()) {
            blocker.setAutoCommit(false);
            statement.execute("lock table imaging_order in share mode");
            answer = CompletableFuture.supplyAsync(
                    () -> new Hospital(node).send(Exam.of("Late^Lena").order("NW")));
            await().until(() -> Sql.value(
                            database,
                            "select 1 from pg_locks where not granted and relation = 'imaging_order'::regclass")
                    != null);
            node.run().process().destroy();
            await().ignoreExceptions().until(() -> node.get("/health").statusCode() == 503);
            await().during(Duration.ofSeconds(1)).until(() -> !answer.isDone());
        }
        assertThat(answer.join()).contains("MSA|AA|");
        assertThat(node.run().awaitExit()).isZero();
        assertThat(node.processes()).isEmpty();
    }

    private void everyTableComesBackFromABackup(Database database) throws Exception {
        Sql.execute(database, """
  insert into report (uid, procedure_id) select '1.2.3', min(id) from requested_procedure;
  insert into report_version (report_id, number, status, text, document, author, transcriber, recorded_at, approver)
  select id, 1, 'PRELIMINARY', concat(chr(9), chr(13), chr(10), chr(92), '.', chr(10), 'ü山', chr(131083)),
      decode(repeat('000a0d5cff', 200000), 'hex'), '', '', now(), '' from report""");
        Map<String, String> contents = Contents.of(database);
        new Cli(server.folder(), database).ok("backup", "all.gz");
        Database copy = create("restored", "");
        new Cli(server.folder(), copy).ok("restore", "all.gz");
        assertThat(Stream.of("audit", "inbound_message", "outbox", "performed_step", "report_version")
                        .map(contents::get))
                .noneMatch(String::isEmpty);
        assertThat(new Cli(server.folder(), copy).refused("restore", "all.gz")).contains("not empty");
        Map<String, String> restored = Contents.of(copy);
        assertThat(linesOnlyIn(contents.get("audit"), restored.get("audit"))).isEmpty();
        assertThat(linesOnlyIn(restored.remove("audit"), contents.remove("audit")))
                .singleElement()
                .asString()
                .contains("RESTORED");
        assertThat(linesOnlyIn(contents.remove("(sequences)"), restored.remove("(sequences)")))
                .allMatch(line -> line.matches("(audit_id_seq|procedure_number|patient_number),.*"));
        assertThat(restored).isEqualTo(contents);
    }

    @Test
    void anOlderBackupIsMigratedAndABadOneLeavesNothing() throws Exception {
        Database old = create("old", "");
        Flyway.configure().dataSource(old.dataSource()).target("5").load().migrate();
        Sql.execute(
                old,
                "insert into app_user (name, password_hash, roles) values ('olga', '', '{}'); create table notes as select 'mine' as note");
        new Cli(server.folder(), old).ok("backup", "old.gz");
        assertThat(new Cli(server.folder(), old).refused("backup", "old.gz")).contains("exists already");
        byte[] whole = Files.readAllBytes(server.folder().resolve("old.gz"));
        byte[] flipped = whole.clone();
        flipped[whole.length / 2] ^= 1;
        Database target = create("target", "");
        assertThat(restoreRefused(target, Arrays.copyOf(whole, whole.length - 1)))
                .contains("cut short");
        assertThat(restoreRefused(target, flipped)).contains("damaged");
        assertThat(restoreRefused(target, edited(whole, "schema\t5", "schema\t9999")))
                .contains("newer release", "9999");
        assertThat(Contents.of(target).values()).allMatch(String::isEmpty);
        assertThat(restoreRefused(target, edited(whole, "sequence\tsite_version", "sequence\tother")))
                .contains("lacks site_version");
        assertThat(Contents.of(target))
                .as("after a failure at the very end, only Flyway's empty table")
                .containsOnlyKeys("flyway_schema_history", "(sequences)", "(constraints)", "(triggers)")
                .containsEntry("flyway_schema_history", "")
                .containsEntry("(sequences)", "");
        var cli = new Cli(server.folder(), target);
        assertThat(cli.ok("restore", "old.gz")).contains("Left out the table notes", "Brought the schema up");
        assertThat(Schema.migrate(target.dataSource())).isZero();
        cli.ok("user", "olga");
        assertThat(Sql.value(target, "select string_agg(id || name || roles::text, '') from app_user"))
                .isEqualTo("1olga{ADMINISTRATOR}");
    }

    private String restoreRefused(Database target, byte[] backup) throws IOException {
        Files.write(server.folder().resolve("bad.gz"), backup);
        return new Cli(server.folder(), target).refused("restore", "bad.gz");
    }

    private static byte[] edited(byte[] backup, String old, String replacement) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var in = new GZIPInputStream(new ByteArrayInputStream(backup));
                var out = new GZIPOutputStream(bytes)) {
            out.write(new String(in.readAllBytes(), UTF_8)
                    .replace(old, replacement)
                    .getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }

    private void outlastsItsRestart(Database database) throws Exception {
        assertThat(server.data().resolve("postgresql")).doesNotExist();
        assertThat(Sql.value(database, "select bool_and(success) from flyway_schema_history"))
                .isEqualTo("t");
        Exam exam = Exam.of("Away^Ava");
        String order = exam.order("NW", 24, "CT");
        postgres.stop();
        try {
            assertThat(new Hospital(server).send(order)).contains("MSA|AR|", "database is not available");
            assertThat(Findscu.run(server, "CT1", "PatientName").statuses()).containsExactly("C001");
            assertThat(new Odil(server, "CT1").create("1.2.3", exam.begun()).status())
                    .isEqualTo(0x0213);
            new Api(server).refused(503, "GET", "procedures", null);
            assertThat(server.get("/health").statusCode()).isEqualTo(503);
        } finally {
            postgres.start();
        }
        await().atMost(Duration.ofMinutes(1)).until(() -> server.get("/health").statusCode() == 200);
        new Hospital(server).accepted(order);
        assertThat(Findscu.run(server, "CT1", "PatientName").matches()).hasSize(1);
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
        assertThat(new Cli(server.folder(), database).refused("user")).contains("newer release");
    }

    private String refusal() {
        String sentence = server.launch().awaitRefusal();
        assertThat(server.processes()).isEmpty();
        return sentence;
    }

    private static List<String> linesOnlyIn(String text, String other) {
        Set<String> others = Set.copyOf(other.lines().toList());
        return text.lines().filter(line -> !others.contains(line)).toList();
    }
}
