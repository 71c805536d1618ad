package org.gantryris.server.platform;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** The embedded database's files: made on first start, with a role and a database both named gantry. */
final class PostgresCluster {
    /** A cluster that is whole, and about to take the place of another. */
    static final String NEXT = "cluster.next";

    private final PostgresHome home;
    private final DataFolder data;
    private final PostgresAccount account;

    PostgresCluster(DataFolder data, PostgresAccount account, PostgresHome home) {
        this.home = home;
        this.data = data;
        this.account = account;
    }

    static Path programs(DataFolder data) {
        return data.postgres().resolve("programs");
    }

    /** Empty if there is no cluster yet. It first ends a replacement that was cut short. */
    static OptionalInt major(DataFolder data) throws IOException {
        Path cluster = data.postgres().resolve("cluster");
        if (!Files.exists(cluster) && Files.exists(cluster.resolveSibling(NEXT))) {
            Folders.publish(cluster.resolveSibling(NEXT), cluster);
        }
        return Files.exists(cluster)
                ? OptionalInt.of(Integer.parseInt(
                        Files.readString(cluster.resolve("PG_VERSION")).strip()))
                : OptionalInt.empty();
    }

    Path folder() {
        return data.postgres().resolve("cluster");
    }

    /** What the programs print before PostgreSQL's own log is open. */
    Path startLog() {
        return data.postgresLogs().resolve("start.log");
    }

    /** Brings the files to where the server can start, and returns the role's password. No server may be running. */
    String prepare(Path archives, Consumer<String> progress) throws IOException, InterruptedException {
        account.own(Folders.create(data.postgres(), "rwx------"));
        account.own(Folders.create(data.postgresLogs(), "rwx------"));
        if (home.bundled()) {
            PostgresPrograms.install(archives, programs(data), progress);
            account.own(programs(data));
        }
        home.remember(data);
        Files.deleteIfExists(startLog());
        Path secret = data.secrets().resolve("database-password");
        if (!Files.exists(folder())) {
            progress.accept("Creating the database");
            Files.deleteIfExists(secret);
            create();
        }
        configure(folder());
        disownLockFile();
        if (!Files.exists(secret)) {
            setPassword(secret);
        }
        return Files.readString(secret).strip();
    }

    private void create() throws IOException, InterruptedException {
        Path draft = data.postgres().resolve("cluster.new");
        Folders.delete(draft);
        List<String> options = new ArrayList<>(List.of(
                "--pgdata=" + draft,
                "--username=postgres",
                "--auth=reject",
                "--encoding=UTF8",
                "--locale=C",
                "--data-checksums"));
        if (home.major() >= 16) {
            options.add("--set=dynamic_shared_memory_type=mmap");
        }
        run("", "initdb", options.toArray(String[]::new));
        // The superuser has no password and so cannot log in; the application does not need its rights.
        Files.writeString(draft.resolve("pg_hba.conf"), "host all all 127.0.0.1/32 scram-sha-256\n");
        Files.writeString(draft.resolve("postgresql.conf"), "include 'gantry.conf'\n# Your own settings go below.\n");
        Folders.sync(draft.resolve("pg_hba.conf"));
        Folders.sync(draft.resolve("postgresql.conf"));
        configure(draft);
        execute(draft, "CREATE ROLE gantry LOGIN CREATEDB IN ROLE pg_monitor\nCREATE DATABASE gantry OWNER gantry\n");
        Folders.publish(draft, folder());
    }

    private void configure(Path cluster) throws IOException {
        Path file = cluster.resolve("gantry.conf");
        String settings = Folders.template("gantry.conf");
        // On a full disk, writing it again would empty it.
        if (!Files.exists(file) || !Files.readString(file).equals(settings)) {
            Files.writeString(file, settings);
        }
        account.own(file);
    }

    /**
     * After a crash the process id in the lock file may be a stranger's by now, and PostgreSQL would not start. It
     * ignores its own parent's id, yet still checks that nobody uses the shared memory which the file names.
     */
    private void disownLockFile() throws IOException {
        Path lock = folder().resolve("postmaster.pid");
        if (Files.exists(lock)) {
            String rest = new String(Files.readAllBytes(lock), UTF_8).replaceFirst("^[^\n]*\n?", "");
            Files.writeString(lock, ProcessHandle.current().pid() + "\n" + rest);
        }
    }

    private void setPassword(Path secret) throws IOException, InterruptedException {
        var random = new byte[24];
        new SecureRandom().nextBytes(random);
        String password = HexFormat.of().formatHex(random);
        execute(folder(), "ALTER ROLE gantry PASSWORD '" + password + "'\n");
        Folders.publish(Files.writeString(data.secrets().resolve("database-password.new"), password + "\n"), secret);
    }

    private void execute(Path cluster, String statements) throws IOException, InterruptedException {
        run(statements, "postgres", "--single", "-D", cluster.toString(), "-c", "exit_on_error=on", "postgres");
    }

    private void run(String input, String program, String... arguments) throws IOException, InterruptedException {
        Process process = command(program, List.of(arguments)).start();
        try {
            try (OutputStream in = process.getOutputStream()) {
                in.write(input.getBytes(UTF_8));
            }
            if (process.waitFor() != 0) {
                throw new LaunchException(
                        "The embedded database could not be set up" + data.ifFull() + "; see " + startLog() + ".");
            }
        } finally {
            process.destroy();
            Processes.awaitEnd(List.of(process.toHandle()), Duration.ofSeconds(10));
        }
    }

    ProcessBuilder command(String program, List<String> arguments) {
        List<String> line = new ArrayList<>();
        line.add(home.program(program).toString());
        line.addAll(arguments);
        ProcessBuilder builder = Processes.detached(account.command(line))
                .directory(data.postgres().toFile())
                .redirectErrorStream(true)
                .redirectOutput(Redirect.appendTo(startLog().toFile()));
        // The user's PG... variables are meant for other servers, and Gantry's hold secrets.
        builder.environment().keySet().removeIf(name -> name.startsWith("PG") || name.startsWith("GANTRY_"));
        builder.environment().put("LC_ALL", "C");
        return builder;
    }
}
