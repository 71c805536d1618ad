package org.gantryris.server.platform;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The PostgreSQL server of a data folder: durable, on loopback only, behind a generated password. */
public final class EmbeddedPostgres implements AutoCloseable {
    private static final String LOOPBACK = "127.0.0.1";

    /** Given on the command line, where no configuration file can override them. */
    private static final List<String> FIXED_SETTINGS = List.of(
            "fsync=on",
            "synchronous_commit=on",
            "full_page_writes=on",
            "listen_addresses=" + LOOPBACK,
            "unix_socket_directories=");

    private final DataFolder data;
    private final Process process;
    private final Database database;

    private EmbeddedPostgres(DataFolder data, Process process, Database database) {
        this.data = data;
        this.process = process;
        this.database = database;
    }

    /**
     * Returns once the server accepts connections.
     *
     * @param home the installation, whose folder postgresql holds the programs' archives
     */
    public static EmbeddedPostgres start(Path home, DataFolder data, int portOffset, Consumer<String> progress)
            throws InterruptedException {
        return start(home, data, portOffset, null, progress);
    }

    /** On any free port, for a job of the command's own. */
    public static EmbeddedPostgres startAside(
            Path home, DataFolder data, @Nullable String postgresHome, Consumer<String> progress)
            throws IOException, InterruptedException {
        int port;
        try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = socket.getLocalPort();
        }
        return start(home, data, port - Ports.DATABASE, postgresHome, progress);
    }

    /** With the value of --postgres-home, or null to choose. */
    public static EmbeddedPostgres start(
            Path home, DataFolder data, int portOffset, @Nullable String postgresHome, Consumer<String> progress)
            throws InterruptedException {
        int port = Ports.DATABASE + portOffset;
        try {
            Ports.requireFree("database", InetAddress.getLoopbackAddress(), port);
            PostgresAccount account = PostgresAccount.choose(data);
            PostgresHome programs = PostgresHome.choose(data, postgresHome, PostgresCluster.major(data), account);
            var cluster = new PostgresCluster(data, account, programs);
            String password = cluster.prepare(home.resolve("postgresql"), progress);
            progress.accept("Starting " + programs);
            var server = new EmbeddedPostgres(
                    data, cluster.command("postgres", arguments(cluster, port)).start(), login(port, password));
            try {
                server.awaitReady(cluster);
            } catch (IOException | InterruptedException | RuntimeException e) {
                server.close();
                throw e;
            }
            return server;
        } catch (IOException e) {
            throw LaunchException.because("The embedded database could not be started", e);
        }
    }

    static Database login(int port, String password) {
        return new Database("jdbc:postgresql://" + LOOPBACK + ":" + port + "/gantry", "gantry", password);
    }

    private static List<String> arguments(PostgresCluster cluster, int port) {
        List<String> arguments = new ArrayList<>(List.of("-D", cluster.folder().toString(), "-p", "" + port));
        FIXED_SETTINGS.forEach(setting -> arguments.addAll(List.of("-c", setting)));
        if (System.getProperty("os.name").startsWith("Mac")) {
            // Plain fsync on macOS stops at the drive's cache.
            arguments.addAll(List.of("-c", "wal_sync_method=fsync_writethrough"));
        }
        return arguments;
    }

    // No time limit: recovery after a crash takes as long as it takes.
    private void awaitReady(PostgresCluster cluster) throws IOException, InterruptedException {
        while (!reportsReady(cluster.folder().resolve("postmaster.pid"))) {
            if (process.waitFor(20, TimeUnit.MILLISECONDS)) {
                throw new LaunchException("The embedded database could not be started" + data.ifFull()
                        + "; see the logs in " + data.postgresLogs() + ".");
            }
        }
    }

    // As pg_ctl does: the lock file's first line is the process id and its eighth the status.
    private boolean reportsReady(Path lockFile) throws IOException {
        try {
            List<String> lines = Files.readAllLines(lockFile);
            return lines.size() >= 8
                    && lines.get(0).equals(Long.toString(process.pid()))
                    && lines.get(7).strip().equals("ready");
        } catch (NoSuchFileException notYet) {
            return false;
        }
    }

    /**
     * Stops every process of this data folder's PostgreSQL, and says whether there was one. The caller holds
     * the folder's lock, so they belong to no other run.
     */
    public static boolean stopAll(DataFolder data) {
        List<ProcessHandle> all = ProcessHandle.allProcesses()
                .filter(process -> PostgresProcesses.belongsTo(process, data.postgres()))
                .toList();
        // SIGINT is PostgreSQL's fast shutdown; SIGTERM would wait for every client to leave.
        all.stream()
                .filter(process -> process.parent().filter(all::contains).isEmpty())
                .forEach(Processes::interrupt);
        Processes.awaitEnd(all, Duration.ofSeconds(30));
        return !all.isEmpty();
    }

    public Database database() {
        return database;
    }

    public CompletableFuture<Process> onExit() {
        return process.onExit();
    }

    @Override
    public void close() {
        if (process.isAlive()) {
            Processes.interrupt(process.toHandle());
            Processes.awaitEnd(List.of(process.toHandle()), Duration.ofSeconds(30));
        }
        // The children of a server that was killed outlive it for a moment.
        stopAll(data);
    }
}
