package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.platform.Database;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The primary dies under load, and its synchronous standby is promoted. */
@Tag("slow")
class FailoverIT {
    @AutoClose
    private final OwnPostgres primary = new OwnPostgres();

    @AutoClose
    private final OwnPostgres standby = new OwnPostgres();

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void carriesOnWithTheStandbyAndLosesNothing() throws Exception {
        replicate();
        var both = new Database(
                "jdbc:postgresql://127.0.0.1:%d,127.0.0.1:%d/gantry?targetServerType=primary"
                        .formatted(primary.port(), standby.port()),
                "gantry",
                primary.database().password());
        try (GantryServer server = new GantryServer("failover")
                        .withDatabase(both)
                        .withTestSite()
                        .start();
                var load = new Load(both, server)) {
            load.awaitVisits(20);
            primary.kill();
            assertThat(server.get("/health").statusCode()).isEqualTo(503);
            assertThat(new Hospital(server).send(Exam.of("Early^Earl").order("NW")))
                    .contains("MSA|AR|");
            assertThat(Sql.value(new Database(standby.database().url(), "postgres", ""), "select pg_promote()"))
                    .isEqualTo("t");
            Instant promoted = Instant.now();
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> server.get("/health").statusCode() == 200);
            System.out.println(
                    "Healthy " + Duration.between(promoted, Instant.now()).toMillis() + " ms after the promotion");
            load.awaitVisits(20);
            System.out.println(load.finish());
            server.stop();
        }
    }

    private void replicate() throws Exception {
        primary.start().stop();
        Files.writeString(
                primary.file("pg_hba.conf"),
                "host all,replication postgres 127.0.0.1/32 trust\nhost all gantry 127.0.0.1/32 scram-sha-256\n");
        standby.copyFrom(primary);
        standby.append("standby.signal", "");
        standby.append(
                "postgresql.conf", "primary_conninfo = 'host=127.0.0.1 user=postgres port=" + primary.port() + "'");
        primary.append("postgresql.conf", "synchronous_standby_names = '*'");
        primary.start();
        standby.start();
        await().atMost(Duration.ofMinutes(1))
                .until(() ->
                        "sync".equals(Sql.value(primary.database(), "select sync_state from pg_stat_replication")));
    }
}
