package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Signals and crashes. Each start costs seconds, so a test takes one server through several of them. */
class LifeCycleIT {
    @AutoClose
    private GantryServer server;

    @BeforeEach
    void needsLinux() {
        Shell.assumeLinux();
    }

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void anOrdinaryUsersGantryRecoversFromAKillUnderLoadAndStopsOnCtrlC() throws Exception {
        server = new GantryServer("life-cycle")
                .withEnvironment("GANTRY_ADMIN_PASSWORD", null)
                .withTestSite()
                .through("setsid");
        if (Shell.isRoot()) {
            Shell.run("chown", "65534", server.folder().toString());
            server.through("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups");
        }
        server.start();
        assertThat(server.run().output())
                .as("the first start tells the password")
                .contains("*** ", "password");
        assertThat(Files.getAttribute(server.data().resolve("logs/server.log"), "unix:uid"))
                .isNotEqualTo(0);
        new Cli(server.folder())
                .with("GANTRY_ADMIN_PASSWORD", GantryServer.ADMIN_PASSWORD)
                .ok("user");
        try (var load = new Load(server.database(), server)) {
            load.awaitVisits(5);
            recoversWhenEverythingWasKilled();
            load.awaitVisits(5);
            load.finish();
        }
        assertThat(server.run().output()).doesNotContain("password");
        stopsInOrderOnCtrlC();
    }

    private void recoversWhenEverythingWasKilled() throws Exception {
        server.kill();
        // After a reboot, the process id in PostgreSQL's lock file can be a stranger's.
        Process stranger = Shell.isRoot()
                ? new ProcessBuilder("setpriv", "--reuid=65534", "sleep", "600").start()
                : new ProcessBuilder("sleep", "600").start();
        try {
            Path lock = server.data().resolve("postgresql/cluster/postmaster.pid");
            Files.writeString(lock, Files.readString(lock).replaceFirst("\\d+", Long.toString(stranger.pid())));
            server.start();
            assertThat(stranger.isAlive()).isTrue();
        } finally {
            stranger.destroy();
        }
    }

    private void stopsInOrderOnCtrlC() throws Exception {
        ProcessHandle postgres = child("/postgres");
        ProcessHandle wildFly = child("/java");
        Shell.run("bash", "-c", "kill -INT -- -" + server.run().process().pid());
        Path lock = server.data().resolve("postgresql/cluster/postmaster.pid");
        await().pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofMinutes(1))
                .until(() -> !postgres.isAlive() || !Files.exists(lock));
        assertThat(wildFly.isAlive()).as("WildFly outlived PostgreSQL").isFalse();
        assertThat(server.run().awaitExit()).isZero();
        assertThat(server.run().errors()).isEmpty();
        assertThat(server.processes()).isEmpty();
        assertThat(lock).as("left only by an unclean shutdown").doesNotExist();
    }

    @Test
    void aStopOrAKillDuringTheStartLeavesNoProcess() {
        server = new GantryServer("interrupted-start");
        launchUntil("Creating the database");
        server.stop();

        launchUntil("Starting WildFly");
        child("/java");
        server.run().process().destroyForcibly().onExit().join();
        List<ProcessHandle> orphans = server.processes();
        launchUntil("Starting WildFly");
        assertThat(server.run().output())
                .contains("WildFly that an earlier run left", "PostgreSQL that an earlier run left");
        assertThat(server.processes()).doesNotContainAnyElementsOf(orphans);

        child("/java").destroyForcibly();
        assertThat(server.run().awaitFailure()).startsWith("WildFly ended unexpectedly");
        assertThat(server.processes()).isEmpty();

        launchUntil("Starting WildFly");
        child("/postgres").destroyForcibly();
        assertThat(server.run().awaitFailure()).startsWith("PostgreSQL ended unexpectedly");
        assertThat(server.processes()).isEmpty();
    }

    private void launchUntil(String progress) {
        Run run = server.launch();
        await().atMost(Duration.ofMinutes(1)).until(() -> run.output().contains(progress));
    }

    private ProcessHandle child(String program) {
        return await().until(
                        () -> server.run()
                                .process()
                                .children()
                                .filter(child ->
                                        child.info().command().orElse("").endsWith(program))
                                .findFirst(),
                        found -> found.isPresent())
                .orElseThrow();
    }
}
