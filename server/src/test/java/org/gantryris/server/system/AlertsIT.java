package org.gantryris.server.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import java.io.EOFException;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.hl7.mllp.MllpClient;
import org.gantryris.hl7.mllp.MllpServer;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.platform.FreePorts;
import org.gantryris.server.platform.Scratch;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What Gantry says when it is unwell, on a small file system of its own and with GreenMail as the mail server. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AlertsIT {
    private final GantryServer server =
            new GantryServer("alerts").withTestSite().with("--downtime-dir", "downtime");
    private final Api api = new Api(server);
    private final int mailPort = FreePorts.HL7 + FreePorts.offset();
    private final GreenMail mail = new GreenMail(new ServerSetup(mailPort, "127.0.0.1", "smtp"));
    private boolean isOnSmallDisk;

    @BeforeAll
    void start() throws IOException {
        Files.createDirectory(server.data());
        isOnSmallDisk = Shell.isRoot()
                && OutsideProgram.named("mount")
                                .run("-t", "tmpfs", "-o", "size=300m", "tmpfs", server.data())
                                .exitCode()
                        == 0;
        mail.start();
        server.start();
        setUp("freeDiskMb: 20");
        await().atMost(Duration.ofMinutes(1)).until(() -> api.list("alerts").isEmpty());
    }

    @AfterAll
    void stop() {
        mail.stop();
        try {
            server.stop();
            Scratch.keepLogs(server.data().resolve("logs"), "alerts");
        } finally {
            if (isOnSmallDisk) {
                OutsideProgram.named("umount").run("--lazy", server.data()).orFail();
            }
            server.close();
        }
    }

    private void setUp(String alerts) {
        String file =
                "site: {alerts: {%s, mailTo: it@hospital.example}, mail: {from: ris@hospital.example, host: 127.0.0.1, port: %d}}"
                        .formatted(alerts, mailPort);
        assertThat(api.call("PUT", "set-up", "application/yaml", file.getBytes(UTF_8))
                        .body())
                .contains("\"needsRestart\":[]");
    }

    private void awaitMail(String text) {
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(mail.getReceivedMessages())
                        .anySatisfy(message ->
                                assertThat(message.getContent().toString()).contains(text)));
    }

    @Test
    void aStuckQueueASilentDeviceAndNoBackupAreShownMailedAndMeasuredUntilTheyAreOver() throws Exception {
        api.ok("POST", "alerts/test-mail", null);
        awaitMail("alerts will come this way");
        Findscu.run(server, "MR1", "PatientName").matches();
        await().until(() -> Sql.value(server.database(), "select 1 from dicom_caller") != null);
        Sql.execute(server.database(), """
            insert into outbox (protocol, destination, label, content, queued_at) values ('HL7', 'GONE', '', '', now() - interval '1 hour');
            update dicom_caller set last_seen = now() - interval '2 hours'""");
        setUp("freeDiskMb: 20, backupHours: 24, silence: [{name: MR1, minutes: 60}]");
        List.of("HL7 GONE is stuck", "MR1 has been silent since", "No backup has been made")
                .forEach(this::awaitMail);
        assertThat(server.getAsAdmin("/metrics").body())
                .contains("gantry_alert{kind=\"silence\",subject=\"MR1\"} 1", "gantry_disk_free_bytes");
        try (Chromium chromium = new Chromium()) {
            assertThat(Staff.logIn(chromium, server, "operator")
                            .page()
                            .locator(".alert-banner")
                            .count())
                    .isEqualTo(3);
            assertThat(Staff.logIn(chromium, server, "scheduler")
                            .page()
                            .locator(".alert-banner")
                            .count())
                    .isEqualTo(2);
            assertThat(Staff.logIn(chromium, server, "radiologist")
                            .page()
                            .locator(".alert-banner")
                            .count())
                    .isZero();
        }
        api.ok("DELETE", "queues/HL7/GONE", null);
        Findscu.run(server, "MR1", "PatientName").matches();
        new Cli(server.folder()).ok("backup", "first.gz");
        List.of("Over: The queue for HL7 GONE", "Over: MR1", "Over: No backup").forEach(this::awaitMail);
    }

    @Test
    void aFullDiskIsNamedEverywhereAndNothingIsAcknowledgedThatIsNotStored() throws Exception {
        assumeTrue(isOnSmallDisk, "This test needs the right to mount a file system");
        Exam before = Exam.of("Early^Ede").placeOn(server);
        // Leaves free pages in the audit, so that the query's record does not depend on where a page happens to end.
        Sql.execute(
                server.database(),
                "begin; insert into audit (action, actor, address, detail) select 'QUERIED', 'CT1', '', '' from generate_series(1, 2000); rollback");
        Sql.execute(server.database(), "vacuum (truncate false) audit");
        Path filler = server.data().resolve("filler");
        OutsideProgram.named("dd").run("if=/dev/zero", "of=" + filler, "bs=1M");
        String order = Exam.of("Full^Fay").order("NW") + "NTE|1||"
                + Stream.generate(Uids::next).limit(3000).collect(Collectors.joining()) + "\r";
        try {
            assertThat(new Hospital(server).send(order)).contains("MSA|AR|", "disk is full");
            await().untilAsserted(() -> assertThat(server.get("/health"))
                    .returns(503, HttpResponse::statusCode)
                    .extracting(HttpResponse::body)
                    .asString()
                    .contains("disk is full"));
            assertThat(Findscu.run(server, "CT1", "AccessionNumber=" + before.accession())
                            .matches())
                    .hasSize(1);
            List.of("Nothing can be saved", "has only 0 MB free").forEach(this::awaitMail);
        } finally {
            Files.delete(filler);
        }
        await().until(() -> server.get("/health").statusCode() == 200);
        new Hospital(server).accepted(order);
        List.of("Over: Nothing can be saved", "Over: The disk").forEach(this::awaitMail);
    }

    @Test
    void anErrorAnswerAndItsLogLineShareAnId() throws Exception {
        Sql.execute(server.database(), "revoke select on closure from gantry");
        try {
            HttpResponse<String> answer = api.call("GET", "closures", null);
            String id = answer.headers().firstValue("X-Request-ID").orElseThrow();
            assertThat(answer.body()).contains("lacks a right", "\"requestId\":\"" + id);
            assertThat(server.data().resolve("logs/server.log")).content().contains("[" + id + "]");
        } finally {
            Sql.execute(server.database(), "grant select on closure to gantry");
        }
    }

    @Test
    void usersWhoWaitForALockLeaveConnectionsToFeedsAndDevices() throws Exception {
        ExecutorService users = Executors.newCachedThreadPool();
        try (Connection blocker = server.database().connect();
                Statement statement = blocker.createStatement()) {
            blocker.setAutoCommit(false);
            statement.execute("lock table image_notice");
            IntStream.range(0, 30).forEach(n -> users.execute(() -> api.call("GET", "images/notices", null)));
            String waiting = "select count(*) from pg_locks where not granted and relation = 'image_notice'::regclass";
            await().during(Duration.ofSeconds(1))
                    .until(() -> Sql.value(server.database(), waiting).equals("8"));
            new Hospital(server)
                    .accepted(Hospital.message("ADT^A04", Exam.of("Free^Finn").pid()));
            Findscu.run(server, "CT1", "PatientName").matches();
        } finally {
            users.shutdown();
            assertThat(users.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
        }
    }

    @Test
    void aSenderThatLeaksConnectionsLosesItsIdlest() throws Exception {
        List<MllpClient> leaked = new ArrayList<>();
        try {
            for (int n = 0; n < MllpServer.MOST_CONNECTIONS; n++) {
                leaked.add(new Hospital(server).connect());
            }
            Exam.of("Later^Lou").placeOn(server);
            assertThatThrownBy(() -> leaked.get(0).receive(Duration.ofSeconds(30)))
                    .isInstanceOf(EOFException.class);
        } finally {
            for (MllpClient client : leaked) {
                client.close();
            }
        }
    }

    @Test
    void setUpRefusesAPortThatWouldStopTheNextStart() {
        for (int port : List.of(8080, 11112, 15432)) {
            HttpResponse<String> answer = api.call(
                    "PUT", "set-up", "application/yaml", ("site: {hl7: {port: " + port + "}}").getBytes(UTF_8));
            assertThat(answer.statusCode()).as(answer.body()).isEqualTo(400);
        }
    }
}
