package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import org.gantryris.server.platform.Database;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A start that cannot succeed gives one sentence and a non-zero exit status, and leaves no process. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BadStartIT {
    @AutoClose
    private final GantryServer server = new GantryServer("bad-start");

    private static String refusal(GantryServer server, String... options) {
        String sentence = server.launch(options).awaitRefusal();
        assertThat(server.processes()).isEmpty();
        return sentence;
    }

    private void assertRefusedWhileTaken(String purpose, int port) throws IOException {
        try (var taken = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            assertThat(refusal(server)).contains(purpose, Integer.toString(taken.getLocalPort()), "in use");
        }
    }

    @Test
    void webPortInUse() throws IOException {
        assertRefusedWhileTaken("web", server.webPort());
    }

    @Test
    void databasePortInUse() throws IOException {
        assertRefusedWhileTaken("database", server.databasePort());
    }

    @Test
    void dicomPortInUse() throws IOException {
        assertRefusedWhileTaken("DICOM", server.dicomPort());
    }

    @Test
    void hl7PortInUse() throws IOException {
        assertRefusedWhileTaken("HL7", server.hl7Port());
    }

    @Test
    void aMistakeInTheSiteFileIsNamedWithItsLineBeforeAnythingIsWritten() {
        try (var other = new GantryServer("bad-site").withSite("site:\n  name: Test\n  timeZone: Europe/Atlantis\n")) {
            assertThat(refusal(other)).contains("site.yaml", "line 3", "timeZone");
            assertThat(other.data()).doesNotExist();
        }
    }

    @Test
    void unreachableDatabase() {
        try (var other = new GantryServer("no-database")) {
            String url = "jdbc:postgresql://127.0.0.1:" + other.databasePort() + "/ris";
            other.withDatabase(new Database(url + "?password=hush", "ris", "hush"));
            assertThat(refusal(other)).contains("Cannot reach", url).doesNotContain("hush");
            assertThat(other.run().output()).doesNotContain("hush");
        }
    }

    @Test
    void aFileInPlaceOfTheDataFolder() throws IOException {
        Files.createFile(server.folder().resolve("file"));
        assertThat(refusal(server, "--data", "file")).contains("data folder", "in the way");
    }

    @ParameterizedTest
    @CsvSource({
        "--port-offset=many, not an int",
        "--port-offset=60000, from 0 to 50103",
        "--site=absent.yaml, absent.yaml does not exist",
        "--db-url=postgres://127.0.0.1/ris, jdbc:postgresql://",
        "--db-url=jdbc:postgresql://127.0.0.1/ris, GANTRY_DB_USER",
        "--bind=[::x], Cannot listen on",
        "--data=cost$, dollar sign",
        "--colour, Unknown option"
    })
    void badOption(String option, String expected) {
        assertThat(refusal(server, option)).contains(expected);
    }
}
