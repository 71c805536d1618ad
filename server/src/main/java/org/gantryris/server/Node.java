package org.gantryris.server;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.gantryris.db.Schema;
import org.gantryris.server.platform.DataFolder;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.EmbeddedPostgres;
import org.gantryris.server.platform.Https;
import org.gantryris.server.platform.LaunchException;
import org.gantryris.server.platform.Ports;
import org.gantryris.server.platform.WildFly;
import org.gantryris.server.platform.WildFlySettings;
import org.gantryris.tls.Credentials;
import org.gantryris.tls.NodeTls;
import org.jspecify.annotations.Nullable;

/** One running Gantry: starts the database and then WildFly, watches both, and stops them in the reverse order. */
final class Node {
    private static final Duration BOOT_LIMIT = Duration.ofMinutes(5);
    private static final Duration HEALTH_LIMIT = Duration.ofMinutes(1);
    private static final Duration POLL = Duration.ofMillis(100);

    private final Path home;
    private final DataFolder data;
    private final RunOptions options;
    private final WebAddress web;
    private final Console console;

    /** The sentence about the first thing that went wrong. */
    private final CompletableFuture<String> failure = new CompletableFuture<>();

    private final List<Child> children = new ArrayList<>();

    private record Child(String name, CompletableFuture<Process> exit, Path logs) {}

    Node(Path home, DataFolder data, RunOptions options, InetAddress bind, Credentials credentials, Console console) {
        this.home = home;
        this.data = data;
        this.options = options;
        this.web = new WebAddress(
                bind,
                Ports.WEB + options.portOffset,
                options.tls.mode(NodeTls.Port.WEB) == NodeTls.Mode.PLAIN ? null : credentials);
        this.console = console;
    }

    /** Ends only by an exception: an interrupt is the order to stop. No child is left in either case. */
    void run(@Nullable Database external) throws IOException, InterruptedException {
        console.say("Starting Gantry with the data folder " + data.root());
        if (WildFly.stopAll(data)) {
            console.progress("Stopped the WildFly that an earlier run left behind");
        }
        if (EmbeddedPostgres.stopAll(data)) {
            console.progress("Stopped the PostgreSQL that an earlier run left behind");
        }
        Ports.requireFree("web", web.bind(), web.port());
        if (external != null) {
            console.progress("Connecting to " + external);
            ExternalDatabase.check(external, console);
            serve(external);
            return;
        }
        try (var postgres =
                EmbeddedPostgres.start(home, data, options.portOffset, options.postgres.home, console::progress)) {
            children.add(new Child("PostgreSQL", postgres.onExit(), data.postgresLogs()));
            serve(postgres.database());
        }
    }

    private void serve(Database database) throws IOException, InterruptedException {
        console.progress("Checking the schema");
        int applied = Schema.migrate(database.dataSource());
        if (applied > 0) {
            console.progress("Applied " + applied + (applied == 1 ? " migration" : " migrations"));
        }
        try {
            options.hold.apply(database);
        } catch (SQLException e) {
            throw new LaunchException(ExternalDatabase.sentence(database, e), e);
        }
        console.progress("Starting WildFly");

        var output = new ServerOutput(console, failure, seeLog("Gantry could not be deployed"));
        try (var https = new Https(data);
                var wildFly = WildFly.start(home, data, settings(database, https), output)) {
            children.add(new Child("WildFly", wildFly.onExit(), data.logs()));
            await(output::booted, BOOT_LIMIT, "WildFly did not finish starting");
            await(web::healthy, HEALTH_LIMIT, "Gantry started, but " + web + "health does not answer 200");
            console.say("Gantry is ready: web " + web
                    + output.listeners().stream().map(", "::concat).collect(Collectors.joining()));
            supervise(database, wildFly);
        }
    }

    private WildFlySettings settings(Database database, Https https) throws IOException {
        String configuration = WildFlySettings.standardConfiguration();
        Credentials tls = web.tls();
        if (tls != null) {
            configuration = https.secure(
                    configuration,
                    tls.asKeyStore(Https.STORE_PASSWORD),
                    Credentials.VERSIONS,
                    Credentials.CIPHER_SUITES,
                    options.tls.mode(NodeTls.Port.WEB) == NodeTls.Mode.MUTUAL);
        }
        return new WildFlySettings(
                configuration,
                database,
                web.bind(),
                options.portOffset,
                options.site,
                options.demo,
                options.properties());
    }

    private void await(BooleanSupplier condition, Duration limit, String otherwise) throws InterruptedException {
        Instant deadline = Instant.now().plus(limit);
        do {
            if (Instant.now().isAfter(deadline)) {
                failure.complete(seeLog(otherwise));
            }
            pause();
        } while (!condition.getAsBoolean());
    }

    private void supervise(Database database, WildFly wildFly) throws InterruptedException {
        var backups = new Thread(() -> options.backups.follow(database, console), "backups");
        backups.setDaemon(true);
        backups.start();
        try {
            while (true) {
                pause();
            }
        } catch (InterruptedException e) {
            console.say("Stopping Gantry");
            if (wildFly.archivesClassesAtStop()) {
                console.progress("Saving what makes later starts quicker, this once");
            }
            throw e;
        } finally {
            backups.interrupt();
        }
    }

    private void pause() throws InterruptedException {
        Thread.sleep(POLL.toMillis());
        for (Child child : children) {
            if (child.exit().isDone()) {
                failure.complete(child.name() + " ended unexpectedly with status "
                        + child.exit().join().exitValue() + data.ifFull() + ", so Gantry has stopped; see the logs in "
                        + child.logs()
                        + ".");
            }
        }
        if (failure.isDone()) {
            throw new LaunchException(failure.join());
        }
    }

    private String seeLog(String problem) {
        return problem + data.ifFull() + "; the reason is in " + data.serverLog() + ".";
    }
}
