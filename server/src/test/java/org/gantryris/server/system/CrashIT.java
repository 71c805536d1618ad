package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A hundred kills under load, of each kind of process in turn. */
@Tag("slow")
class CrashIT {
    private static final int KILLS = 100;

    @AutoClose
    private final GantryServer server = new GantryServer("crash").withTestSite();

    private enum Victim {
        EVERYTHING,
        DATABASE_SESSION,
        WILDFLY,
        POSTGRESQL,
        LAUNCHER
    }

    @Test
    @Timeout(value = 120, unit = TimeUnit.MINUTES)
    void nothingAcknowledgedIsLostOrAppliedTwice() throws Exception {
        Shell.assumeLinux();
        shortenStarts();
        server.start();
        try (var load = new Load(server.database(), server)) {
            for (int i = 0; i < KILLS; i++) {
                load.awaitVisits(5);
                Victim victim = Victim.values()[i % Victim.values().length];
                System.out.println("Kill " + (i + 1) + ": " + victim);
                killAndRecover(victim);
            }
            load.awaitVisits(5);
            System.out.println(load.finish());
        }
    }

    /** Without the optimising compiler, and with an archive of classes, each of the many starts takes less. */
    private void shortenStarts() {
        String options = "-XX:TieredStopAtLevel=1 -Xlog:cds*=off -XX:%s=../classes.jsa";
        server.withEnvironment("GANTRY_JAVA_OPTS", options.formatted("ArchiveClassesAtExit"));
        server.start().stop();
        server.withEnvironment("GANTRY_JAVA_OPTS", options.formatted("SharedArchiveFile"));
    }

    private void killAndRecover(Victim victim) throws Exception {
        switch (victim) {
            case EVERYTHING -> server.kill();
            case WILDFLY -> killChild("/java");
            case POSTGRESQL -> killChild("/postgres");
            case LAUNCHER -> server.run().process().destroyForcibly();
            case DATABASE_SESSION -> {
                // PostgreSQL then ends all others and recovers from its log, while Gantry runs on.
                long pid = Long.parseLong(
                        Sql.value(
                                server.database(),
                                "select pid from pg_stat_activity where application_name = 'Gantry' order by query_start desc nulls last"));
                kill(process -> process.pid() == pid);
                return;
            }
        }
        server.run().awaitExit();
        server.start();
    }

    private void killChild(String program) {
        kill(process ->
                process.parent().orElseThrow().pid() == server.run().process().pid()
                        && process.info().command().orElse("").endsWith(program));
    }

    private void kill(Predicate<ProcessHandle> which) {
        assertThat(server.run()
                        .process()
                        .descendants()
                        .filter(ProcessHandle::isAlive)
                        .filter(which)
                        .findFirst()
                        .orElseThrow()
                        .destroyForcibly())
                .isTrue();
    }
}
