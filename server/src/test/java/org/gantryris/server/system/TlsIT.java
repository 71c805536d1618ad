package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.dicom.wire.OutsideProgram.Result;
import org.gantryris.dicom.wire.OutsideProgram.Running;
import org.gantryris.scenarios.Exam;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A Gantry with TLS and client certificates on every port, against OpenSSL as DCMTK, curl and Python use it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TlsIT {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final String AS_PEER = " --host localhost --tls-ca @ca.crt --tls-cert @peer.crt --tls-key @peer.key";
    private final GantryServer server = new GantryServer("tls");
    private Certificates files;
    private Running repository;

    @BeforeAll
    void start() {
        files = Certificates.in(server.folder());
        files.openssl("rsa -traditional -in @gantry.key -out @pkcs1.key");
        repository = listen("syslog", "peer", "ca");
        server.withSite(
                        "{site: {patientIdIssuer: HOSP, audit: {host: 127.0.0.1, port: " + port(repository)
                                + ", sourceId: RIS1}}, stations: [{aeTitle: CT1, modality: CT}], dicomPeers: [{aeTitle: FINDSCU}], procedures: [{code: CTHEAD, steps: [{modality: CT}]}]}")
                .withEnvironment("GANTRY_TLS_CA", "ca.crt")
                .with("--tls-cert", "gantry.crt", "--tls-key", "pkcs1.key", "--tls-client-auth", "web,dicom,hl7")
                .start();
    }

    @AfterAll
    void stop() {
        try (server;
                Running receiver = repository) {
            server.stop();
            assertThat(server.data().resolve("secrets/web.p12")).doesNotExist();
            assertThat(receiver.output()).contains("audit 110100 110120 E 0 RIS1@");
        }
    }

    private Running listen(String role, String name, String authority) {
        return OutsideProgram.python().start(Resources.path("tls_peer.py"), files.folder(), role, name, authority);
    }

    private static String port(Running peer) {
        await().atMost(PATIENCE).until(() -> peer.output().contains("\n"));
        return peer.output().lines().findFirst().orElseThrow().substring("port ".length());
    }

    private static void awaitOutput(Running peer, String... expected) {
        await().atMost(PATIENCE).untilAsserted(() -> assertThat(peer.output()).contains(expected));
    }

    private Result run(String program, String line, String... more) {
        return OutsideProgram.named(program)
                .run(Stream.concat(Stream.of(files.words(line)), Stream.of(more))
                        .toArray());
    }

    private Result gantry(String line) {
        return OutsideProgram.named("sh")
                .run(Stream.concat(
                                Stream.of(Installation.command()),
                                Stream.of(files.words(line + " --port-offset " + server.portOffset())))
                        .toArray());
    }

    private Result curl(String options, String path, String... more) {
        return run(
                "curl",
                "-sS --noproxy * --cacert @ca.crt " + options + " https://localhost:" + server.webPort() + path,
                more);
    }

    private String api(String method, String path, String json) {
        return curl(
                        "--fail-with-body --cert @peer.crt --key @peer.key -u admin:" + GantryServer.ADMIN_PASSWORD
                                + " -H Content-Type:application/json -X " + method,
                        "/api/v1/" + path,
                        "-d",
                        json.replace('\'', '"'))
                .orFail();
    }

    private Result hl7(String version, String name, String message) {
        return OutsideProgram.python()
                .run(Resources.path("tls_peer.py"), files.folder(), "send", server.hl7Port(), version, name, message);
    }

    private Exam order() {
        Exam exam = Exam.of("Secure^Sam");
        assertThat(hl7("1.3", "peer", exam.order("NW")).orFail()).contains("MSA|AA|");
        return exam;
    }

    private Result findscu(String tls, Exam exam) {
        return run(
                "findscu",
                "-v -W -aec GANTRY " + tls + " -k PatientName -k AccessionNumber=" + exam.accession() + " 127.0.0.1 "
                        + server.dicomPort());
    }

    private void awaitFailure(String destination, String reason) {
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(Sql.value(
                                server.database(),
                                "select failure from outbox_queue where destination = '" + destination + "'"))
                        .contains(reason));
    }

    @Test
    void theReadyLineSaysSo() {
        assertThat(server.run().readyLine().orElseThrow())
                .contains("web https://127.0.0.1:", "DICOM over TLS GANTRY@", "HL7 over TLS 127");
    }

    @Test
    void findscuGetsTheWorklistOnlyWithATrustedCertificate() {
        Exam exam = order();
        assertThat(findscu("+tls @peer.key @peer.crt +cf @ca.crt", exam).orFail())
                .contains("Secure^Sam");
        for (String refused : List.of("-tls", "+tla +cf @ca.crt", "+tls @stranger.key @stranger.crt +cf @ca.crt")) {
            Result result = findscu(refused, exam);
            assertThat(result.exitCode()).as(refused).isNotZero();
            assertThat(result.output()).doesNotContain("Secure^Sam");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.2", "1.3"})
    void everyPortTalksBothVersionsAndDemandsACertificate(String version) {
        String only = "--tlsv" + version + " --tls-max " + version;
        assertThat(curl(only + " --cert @peer.crt --key @peer.key", "/health").orFail())
                .contains("\"status\":\"UP\"");
        assertThat(curl(only, "/health").exitCode()).isNotZero();
        assertThat(curl(only + " --cert @stranger.crt --key @stranger.key", "/health")
                        .exitCode())
                .isNotZero();
        String order = Exam.of("Secure^Sam").order("NW");
        assertThat(hl7(version, "-", order).exitCode()).isNotZero();
        assertThat(hl7(version, "stranger", order).exitCode()).isNotZero();
        assertThat(hl7(version, "peer", order).orFail()).contains("TLSv" + version, "MSA|AA|");
        assertThat(handshake(server.dicomPort(), "-tls" + version.replace('.', '_'))
                        .orFail())
                .contains("New, TLSv" + version);
    }

    private Result handshake(int port, String options) {
        return run(
                "openssl",
                "s_client -CAfile @ca.crt -verify_return_error -cert @peer.crt -key @peer.key -connect 127.0.0.1:"
                        + port + " " + options);
    }

    @Test
    void oldVersionsWeakSuitesAndPlainTextAreRefused() {
        for (int port : List.of(server.webPort(), server.dicomPort(), server.hl7Port())) {
            assertThat(handshake(port, "-tls1_1 -cipher ALL:@SECLEVEL=0").output())
                    .contains("Cipher is (NONE)");
            assertThat(handshake(port, "-tls1_2 -cipher AES128-GCM-SHA256:ECDHE-RSA-AES128-SHA")
                            .output())
                    .contains("Cipher is (NONE)");
        }
        assertThatThrownBy(() -> Exam.of("Plain^Pat").placeOn(server)).isInstanceOf(UncheckedIOException.class);
        // The connection is closed before the line is written.
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(Files.readString(server.data().resolve("logs/server.log")))
                        .contains("does not speak TLS")
                        .doesNotContain("Plain^Pat", "4d53487c"));
    }

    @Test
    void cookiesAreSecure() {
        String login = "--cert @peer.crt --key @peer.key -i";
        Matcher button = Pattern.compile("type=\"submit\" name=\"([^\"]+)\"")
                .matcher(curl(login, "/login.xhtml").orFail());
        assertThat(button.find()).isTrue();
        String answer = curl(
                        login,
                        "/login.xhtml",
                        "-d",
                        "login=login&jakarta.faces.ViewState=stateless&" + button.group(1)
                                + "=x&login:name=admin&login:password=" + GantryServer.ADMIN_PASSWORD)
                .orFail();
        assertThat(answer).contains("Location: https://");
        assertThat(answer.lines().filter(line -> line.startsWith("Set-Cookie")))
                .isNotEmpty()
                .allSatisfy(cookie -> assertThat(cookie).containsIgnoringCase("; secure"));
        awaitOutput(repository, "audit 110114 110122 E 0 admin@127.0.0.1 RIS1@");
    }

    @Test
    void theClientCommandsTalkTlsAndCheckTheHostName() throws IOException {
        Exam exam = Exam.of("Command^Cy");
        Files.writeString(files.folder().resolve("order.hl7"), exam.order("NW"));
        assertThat(gantry("hl7 send @order.hl7" + AS_PEER).orFail()).contains(": AA");
        assertThat(gantry("worklist --accession " + exam.accession() + AS_PEER).orFail())
                .contains(exam.patientId());
        assertThat(gantry("worklist" + AS_PEER.replace("localhost", "127.0.0.1"))
                        .output())
                .contains("TLS failed", "No subject alternative names matching");
        assertThat(gantry("hl7 send @order.hl7 --host localhost --tls").output())
                .contains("not from a trusted authority");
    }

    @Test
    void hl7GoesOutOnlyToTheHostThatIsNamed() {
        try (Running wrong = listen("mllp", "misnamed", "ca");
                Running right = listen("mllp", "peer", "ca")) {
            api(
                    "PUT",
                    "set-up/hl7Destinations/PACS",
                    "{'role': 'archive', 'tls': true, 'host': '127.0.0.1', 'port': " + port(wrong) + "}");
            Exam exam = order();
            awaitFailure("PACS", "No subject alternative names matching");
            api(
                    "PUT",
                    "set-up/hl7Destinations/PACS",
                    "{'role': 'archive', 'tls': true, 'host': '127.0.0.1', 'port': " + port(right) + "}");
            awaitOutput(right, exam.accession());
            assertThat(wrong.output()).doesNotContain("message ");
            api("DELETE", "set-up/hl7Destinations/PACS", "");
        }
    }

    @Test
    void dicomGoesOutToStorescpWithTheNodesCertificate() throws IOException {
        int port;
        try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        try (Running archive = OutsideProgram.named("storescp")
                .start((Object[]) files.words("-v --ignore +tls @peer.key @peer.crt +cf @ca.crt " + port))) {
            api("PUT", "set-up/dicomPeers/STORESCP", "{'tls': true, 'host': '127.0.0.1', 'port': " + port + "}");
            await().atMost(PATIENCE).untilAsserted(() -> api("POST", "devices/STORESCP/echo", ""));
            awaitOutput(archive, "Received Echo Request");
            api("PUT", "set-up/dicomPeers/STORESCP", "{'tls': true, 'host': 'localhost', 'port': " + port + "}");
            assertThatThrownBy(() -> api("POST", "devices/STORESCP/echo", "")).hasMessageContaining("TLS failed");
        }
    }

    @Test
    void theRepositoryHearsWhoDidWhatToWhom() {
        Exam exam = order();
        String patient = exam.patientId() + "^^^HOSP";
        findscu("+tls @peer.key @peer.crt +cf @ca.crt", exam).orFail();
        findscu("-aet NOBODY +tls @peer.key @peer.crt +cf @ca.crt", exam);
        api("GET", "audit", "");
        awaitOutput(
                repository,
                "audit 110110 C 0 HL7 HIS^MAIN@127.0.0.1 RIS1@ " + patient,
                "audit 110109 C 0 HL7 HIS^MAIN@127.0.0.1 RIS1@ " + exam.studyUid() + " " + patient,
                "audit 110112 E 0 FINDSCU@127.0.0.1 RIS1@ C-FIND 1.2.840.10008.5.1.4.31 " + patient,
                "audit 110113 110126 E 4 NOBODY@127.0.0.1",
                "audit 110101 R 0 admin@127.0.0.1");
    }

    @Test
    void nothingIsLostWhenTheRepositoryHangsUpOrRefusesOurCertificate() throws Exception {
        findscu("-aet HANGUP +tls @peer.key @peer.crt +cf @ca.crt", Exam.of("No^One"));
        awaitOutput(repository, "HANGUP@");
        awaitOutput(repository, "110110 C 0 HL7 HIS^MAIN@127.0.0.1 RIS1@ " + order().patientId());
        try (Running strict = listen("syslog", "peer", "stranger")) {
            Exam exam;
            try {
                moveRepositoryTo(strict);
                exam = order();
                awaitFailure("Audit repository", "No connection");
            } finally {
                moveRepositoryTo(repository);
            }
            awaitOutput(repository, exam.studyUid());
            assertThat(strict.output()).doesNotContain("audit ");
        }
    }

    private void moveRepositoryTo(Running receiver) throws Exception {
        Sql.execute(
                server.database(),
                "update site set version = nextval('site_version'), definition = jsonb_set(definition, '{audit,port}', '\""
                        + port(receiver) + "\"')");
    }
}
