package org.gantryris.server.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.LaunchException;
import org.gantryris.server.platform.Ports;
import org.jspecify.annotations.Nullable;

/** {@code gantry run} as shipped, on a temporary folder and free ports. Nothing of it outlives the benchmark, even after Ctrl-C. */
final class OwnGantry implements AutoCloseable {
    private final Path folder;
    private final int offset = freeOffset();
    private final String password = UUID.randomUUID().toString();
    private @Nullable Process process;
    private boolean closed;

    OwnGantry() throws IOException {
        // PostgreSQL may run as another user, who must pass through.
        folder = Files.setPosixFilePermissions(
                Files.createTempDirectory("gantry-benchmark-"), PosixFilePermissions.fromString("rwx--x--x"));
        Runtime.getRuntime().addShutdownHook(new Thread(this::close, "benchmark-clean-up"));
    }
    /** Returns when it is ready. */
    Server start(String siteFile) throws IOException {
        return run(List.of(
                "--site",
                Files.writeString(folder.resolve("site.yaml"), siteFile).toString()));
    }

    /** Stops it, and returns how long the next start takes. */
    Duration restart() throws IOException {
        stop();
        long start = System.nanoTime();
        run(List.of());
        return Duration.ofNanos(System.nanoTime() - start);
    }

    private Server run(List<String> options) throws IOException {
        Path data = folder.resolve("data");
        ProcessBuilder run = new ProcessBuilder(
                        Path.of(System.getProperty("gantry.home"), "bin", "gantry")
                                .toString(),
                        "run",
                        "--data",
                        data.toString(),
                        "--port-offset",
                        String.valueOf(offset))
                .redirectErrorStream(true);
        run.command().addAll(options);
        // Above all GANTRY_DB_URL, which would have the benchmark's server use a real database.
        run.environment().keySet().removeIf(name -> name.startsWith("GANTRY_"));
        run.environment().put("GANTRY_ADMIN_PASSWORD", password);
        BufferedReader output = launch(run).inputReader(UTF_8);
        String last = "It printed nothing.";
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.startsWith("Gantry is ready")) {
                return new Server(
                        offset,
                        password,
                        new Database(
                                "jdbc:postgresql://127.0.0.1:" + (Ports.DATABASE + offset) + "/gantry",
                                "gantry",
                                Files.readString(data.resolve("secrets/database-password"))
                                        .strip()),
                        folder,
                        applicationServer());
            }
            last = line;
        }
        throw new LaunchException("The benchmark's Gantry did not start. " + last);
    }

    private long applicationServer() {
        return requireNonNull(process)
                .children()
                .filter(child -> child.info().command().orElse("").endsWith("/java"))
                .findFirst()
                .orElseThrow()
                .pid();
    }

    private synchronized Process launch(ProcessBuilder run) throws IOException {
        if (closed) {
            throw new LaunchException("The benchmark was stopped.");
        }
        process = run.start();
        return process;
    }
    /** The ports stay below those that the system gives to outgoing connections. */
    private static int freeOffset() {
        return new Random()
                .ints(200, 10_000, 17_000)
                .filter(offset -> IntStream.of(Ports.WEB, Ports.DATABASE, Server.DICOM_PORT, Server.HL7_PORT)
                        .allMatch(port -> isFree(port + offset)))
                .findFirst()
                .orElseThrow(() -> new LaunchException("The benchmark found no free ports."));
    }

    private static boolean isFree(int port) {
        try {
            new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
            return true;
        } catch (IOException taken) {
            return false;
        }
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        stop();
        try (Stream<Path> tree = Files.walk(folder)) {
            for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        } catch (IOException e) {
            throw LaunchException.because("Cannot delete " + folder, e);
        }
    }

    private synchronized void stop() {
        if (process != null) {
            process.toHandle().destroy();
            process.onExit().join();
        }
    }
}
