package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.gantryris.scenarios.Messages;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.FreePorts;
import org.gantryris.server.platform.Ports;
import org.gantryris.server.platform.Scratch;

/**
 * A Gantry with a data folder and ports of its own, which can be started, stopped and killed any number of times.
 * Closing it ends its processes, keeps its logs in target/logs/NAME and deletes the rest.
 */
public final class GantryServer implements AutoCloseable, Messages.Ris {
    public static final String ADMIN_PASSWORD = "only-for-these-tests";

    private static final Set<GantryServer> OPEN = ConcurrentHashMap.newKeySet();
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final String name;
    private final Path folder = Scratch.create();
    private final int offset = FreePorts.offset();
    private final List<String> wrapper = new ArrayList<>();
    private final List<String> options = new ArrayList<>();
    private final Map<String, String> environment = new HashMap<>();
    private final List<Run> runs = new ArrayList<>();
    private Path program;

    /** Starts nothing yet. The data folder and the offset go through the environment, so options can override them. */
    public GantryServer(String name) {
        this.name = name;
        environment.put("GANTRY_DATA", "data");
        environment.put("GANTRY_PORT_OFFSET", Integer.toString(offset));
        environment.put("GANTRY_ADMIN_PASSWORD", ADMIN_PASSWORD);
        // Halves the work of a start. OrderToScannerIT runs without it.
        environment.put("GANTRY_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        environment.put("HOME", folder.toString());
        environment.put("TMPDIR", folder.toString());
        OPEN.add(this);
    }

    /** Adds options to every later start. */
    public GantryServer with(String... more) {
        options.addAll(List.of(more));
        return this;
    }

    /** Applies site.yaml from the test resources. */
    public GantryServer withTestSite() {
        try {
            return withSite(Files.readString(
                    Path.of(getClass().getResource("/site.yaml").toURI())));
        } catch (IOException | URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Applies a site file with this text at every later start, in place of an earlier one. */
    public GantryServer withSite(String yaml) {
        try {
            Files.writeString(folder.resolve("site.yaml"), yaml);
            return withEnvironment("GANTRY_SITE", "site.yaml");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sets a variable, or removes it if the value is null. */
    public GantryServer withEnvironment(String variable, String value) {
        environment.compute(variable, (key, old) -> value);
        return this;
    }

    public GantryServer withDatabase(Database database) {
        return withEnvironment("GANTRY_DB_URL", database.url())
                .withEnvironment("GANTRY_DB_USER", database.user())
                .withEnvironment("GANTRY_DB_PASSWORD", database.password());
    }

    /** Runs this gantry command in place of the archive's. */
    public GantryServer from(Path command) {
        program = command;
        return this;
    }

    /** Starts the command through another, such as setsid. */
    public GantryServer through(String... command) {
        wrapper.addAll(List.of(command));
        return this;
    }

    /** Invokes {@code gantry run}, with further options for this once, and does not wait. */
    public Run launch(String... once) {
        List<String> command = new ArrayList<>(wrapper);
        command.addAll(List.of((program == null ? Installation.command() : program).toString(), "run"));
        command.addAll(options);
        command.addAll(List.of(once));
        try {
            Path console = Files.createDirectories(folder.resolve("console"));
            Path output = console.resolve("run-" + runs.size() + ".out");
            Path errors = console.resolve("run-" + runs.size() + ".err");
            var builder = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectOutput(output.toFile())
                    .redirectError(errors.toFile());
            // With the last two set, a JVM prints a note on standard error.
            builder.environment().keySet().removeIf(key -> key.matches("GANTRY_.*|JAVA_TOOL_OPTIONS|JDK_JAVA_OPTIONS"));
            builder.environment().putAll(environment);
            runs.add(new Run(builder.start(), output, errors));
            return run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns when Gantry is ready. */
    public GantryServer start() {
        launch().awaitReady();
        return this;
    }

    /** Sends SIGTERM, and checks that the stop is clean. */
    public GantryServer stop() {
        run().process().destroy();
        assertThat(run().awaitExit()).as(run().errors()).isZero();
        assertThat(processes()).isEmpty();
        return this;
    }

    public GantryServer restart() {
        return stop().start();
    }

    /** Sends SIGKILL to the launcher, WildFly and every process of PostgreSQL. */
    public GantryServer kill() {
        await().atMost(Duration.ofMinutes(1)).until(() -> {
            processes().forEach(ProcessHandle::destroyForcibly);
            return processes().isEmpty();
        });
        return this;
    }

    /** The latest invocation. */
    public Run run() {
        return runs.get(runs.size() - 1);
    }

    /** The launchers that still run, every process whose program or arguments are in the folder, and their children. */
    public List<ProcessHandle> processes() {
        String inFolder = folder + "/";
        return Stream.concat(
                        runs.stream().map(Run::process).filter(Process::isAlive).map(Process::toHandle),
                        ProcessHandle.allProcesses()
                                .filter(process ->
                                        process.info().commandLine().orElse("").contains(inFolder)))
                .flatMap(process -> Stream.concat(Stream.of(process), process.children()))
                .distinct()
                .toList();
    }

    /** The working directory, which holds the data folder. */
    public Path folder() {
        return folder;
    }

    public Path data() {
        return folder.resolve("data");
    }

    public int portOffset() {
        return offset;
    }

    public int webPort() {
        return Ports.WEB + offset;
    }

    public int dicomPort() {
        return FreePorts.DICOM + offset;
    }

    public int hl7Port() {
        return FreePorts.HL7 + offset;
    }

    public int databasePort() {
        return Ports.DATABASE + offset;
    }

    /** The embedded database. */
    public Database database() throws IOException {
        String password = Files.readString(data().resolve("secrets/database-password"));
        return new Database("jdbc:postgresql://127.0.0.1:" + databasePort() + "/gantry", "gantry", password.strip());
    }

    public URI uri(String path) {
        return URI.create("http://127.0.0.1:" + webPort() + path);
    }

    /** Without logging in. */
    public HttpResponse<String> get(String path) throws IOException, InterruptedException {
        return send(HttpRequest.newBuilder(uri(path)));
    }

    /** With Basic authentication as admin. */
    public HttpResponse<String> getAsAdmin(String path) throws IOException, InterruptedException {
        byte[] login = ("admin:" + ADMIN_PASSWORD).getBytes(StandardCharsets.UTF_8);
        return send(HttpRequest.newBuilder(uri(path))
                .header("Authorization", "Basic " + Base64.getEncoder().encodeToString(login)));
    }

    public HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return HTTP.send(request.timeout(Duration.ofMinutes(1)).build(), HttpResponse.BodyHandlers.ofString());
    }

    static void closeAll() {
        OPEN.forEach(GantryServer::close);
    }

    @Override
    public void take(String message) {
        new Hospital(this).accepted(message);
    }

    @Override
    public void close() {
        if (OPEN.remove(this)) {
            runs.forEach(run -> run.process().destroy());
            try {
                runs.forEach(Run::awaitExit);
            } finally {
                kill();
                Scratch.keepLogs(data().resolve("logs"), name);
                Scratch.keepLogs(folder.resolve("console"), name);
                Scratch.delete(folder);
            }
        }
    }
}
