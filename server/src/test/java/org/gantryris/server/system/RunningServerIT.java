package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.util.stream.Stream;
import org.gantryris.server.platform.Database;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What holds of any running Gantry. */
@ExtendWith(SharedServer.class)
class RunningServerIT {
    private final GantryServer server;

    RunningServerIT(GantryServer server) {
        this.server = server;
    }

    @Test
    void theReadyLineHoldsTheAddresses() throws Exception {
        assertThat(server.run().readyLine().orElseThrow())
                .contains(
                        "web http://127.0.0.1:" + server.webPort() + "/",
                        "DICOM GANTRY@127.0.0.1:" + server.dicomPort(),
                        "HL7 127.0.0.1:" + server.hl7Port());
        assertThat(server.get("/health").statusCode()).isEqualTo(200);
        assertThat(server.run().errors()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "fsync, on",
        "synchronous_commit, on",
        "full_page_writes, on",
        "data_checksums, on",
        "server_encoding, UTF8",
        "listen_addresses, 127.0.0.1",
        "unix_socket_directories, ''",
        "is_superuser, off"
    })
    void theDatabaseIsDurableAndPrivate(String setting, String value) throws Exception {
        assertThat(Sql.value(server.database(), "show " + setting)).isEqualTo(value);
    }

    @Test
    void theDatabaseWantsItsPassword() throws Exception {
        var wrong = new Database(server.database().url(), "gantry", "wrong");
        assertThatThrownBy(wrong::connect)
                .isInstanceOfSatisfying(
                        SQLException.class, e -> assertThat(e.getSQLState()).isEqualTo("28P01"));
        assertThat(Files.getPosixFilePermissions(server.data().resolve("secrets")))
                .isEqualTo(PosixFilePermissions.fromString("rwx------"));
    }

    @Test
    void listensOnFourLoopbackPortsAndHasNoManagementPort() throws Exception {
        Shell.assumeLinux();
        assertThat(new Proc(server.processes()).listeningSockets())
                .containsExactlyInAnyOrder(
                        "loopback:" + server.webPort(),
                        "loopback:" + server.dicomPort(),
                        "loopback:" + server.hl7Port(),
                        "loopback:" + server.databasePort());
    }

    @Test
    void noPasswordIsOnACommandLineOrInALog() throws Exception {
        String[] passwords = {server.database().password(), GantryServer.ADMIN_PASSWORD};
        assertThat(server.processes())
                .hasSizeGreaterThan(2)
                .allSatisfy(process ->
                        assertThat(process.info().commandLine().orElse("")).doesNotContain(passwords));
        try (Stream<Path> logs = Files.walk(server.data().resolve("logs"))) {
            assertThat(logs.filter(Files::isRegularFile))
                    .isNotEmpty()
                    .allSatisfy(log -> assertThat(log).content().doesNotContain(passwords));
        }
    }

    @Test
    void otherUsersCannotReadTheLog() throws Exception {
        assertThat(Files.getPosixFilePermissions(server.data().resolve("logs/server.log")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void logsNothingBelowTheDefaultLevel() {
        assertThat(server.data().resolve("logs/server.log")).content().doesNotContain(" DEBUG [", " TRACE [");
    }

    @Test
    void writesNothingOutsideTheDataFolder() throws Exception {
        assertThat(Installation.changes()).isEmpty();
        // This folder is also the server's working directory, HOME and TMPDIR.
        assertThat(server.folder().toFile().list()).containsExactlyInAnyOrder("data", "console", "site.yaml");
        Shell.assumeLinux();
        assertThat(new Proc(server.processes()).writableFiles())
                .contains(server.data().resolve("logs/server.log").toString())
                .allMatch(file -> file.startsWith(server.folder() + "/"));
    }

    @Test
    void aSecondRunOnTheDataFolderIsRefusedAndDisturbsNothing() throws Exception {
        try (var second = new GantryServer("second")) {
            assertThat(second.launch("--data", server.data().toString()).awaitRefusal())
                    .contains("already running", server.data().toString());
        }
        assertThat(server.get("/health").statusCode()).isEqualTo(200);
    }
}
