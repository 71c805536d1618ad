package org.gantryris.node;

import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import java.util.stream.LongStream;
import org.gantryris.store.Failures;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;

/** This node's requests, and the state of queues and peers, for Prometheus. No figure or label is about a patient. */
@ApplicationScoped
public class Metrics {
    private static final Duration[] BUCKETS = LongStream.of(2, 5, 10, 25, 50, 100, 250, 1000, 5000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    /** Each query gives a value, and further columns that become labels. */
    private static final Map<String, String> GAUGES = Map.of(
            "gantry.outbox.messages",
            """
                select count(*) as value, protocol, destination,
                    case when refusal is null then 'waiting' else 'parked' end as state from outbox group by 2, 3, 4""",
            "gantry.outbox.oldest.seconds",
            "select extract(epoch from now() - min(queued_at)) as value, protocol, destination from outbox group by 2, 3",
            "gantry.peer.last.contact.timestamp.seconds",
            Silences.LAST_CONTACTS,
            "gantry.backup.last.timestamp.seconds",
            "select extract(epoch from at) as value from (" + Alerts.NEWEST_BACKUP + ") b",
            "gantry.exceptions.open",
            "select count(*) as value, kind from exception_case where resolved_at is null group by 2");

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Map<List<String>, Timer> timers = new ConcurrentHashMap<>();
    private final Map<String, MultiGauge> gauges = new HashMap<>();

    private final Sql sql;
    private final Health health;
    private final Alerts alerts;

    @Inject
    public Metrics(Sql sql, Health health, Alerts alerts) {
        this.sql = sql;
        this.health = health;
        this.alerts = alerts;
    }

    @PostConstruct
    void watchTheRuntime() {
        new JvmMemoryMetrics().bindTo(registry);
        new JvmThreadMetrics().bindTo(registry);
    }

    /** The words come from short lists of our own, never from the request. The start is a {@link System#nanoTime}. */
    public void answered(String protocol, String operation, String outcome, long start) {
        timers.computeIfAbsent(
                        List.of(protocol, operation, outcome),
                        key -> Timer.builder("gantry.request")
                                .tags("protocol", protocol, "operation", operation, "outcome", outcome)
                                .serviceLevelObjectives(BUCKETS)
                                .register(registry))
                .record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
    }

    /** While the database is away, the gauges that come from it are left out. */
    public synchronized String scrape() {
        set(
                "gantry.up",
                health.troubles().entrySet().stream()
                        .<MultiGauge.Row<?>>map(part -> MultiGauge.Row.of(
                                Tags.of("part", part.getKey()), part.getValue().isEmpty() ? 1 : 0))
                        .toList());
        set(
                "gantry.alert",
                alerts.raised().stream()
                        .<MultiGauge.Row<?>>map(alert -> MultiGauge.Row.of(
                                Tags.of(
                                        "kind",
                                        alert.kind().name().toLowerCase(Locale.ROOT),
                                        "subject",
                                        alert.subject()),
                                1))
                        .toList());
        set(
                "gantry.disk.free.bytes",
                unlabelled(Launch.dataFolder().map(data -> data.toFile().getUsableSpace())));
        set(
                "gantry.certificate.expiry.timestamp.seconds",
                unlabelled(alerts.certificateExpiry().map(Instant::getEpochSecond)));
        GAUGES.keySet().forEach(name -> set(name, List.of()));
        try {
            GAUGES.forEach((name, query) -> set(name, sql.list(Fragment.of(query), Metrics::read)));
        } catch (jakarta.persistence.PersistenceException e) {
            Failures.log(Logger.getLogger(Metrics.class.getName()), "Reading the metrics", e);
        }
        return registry.scrape();
    }

    private static List<MultiGauge.Row<?>> unlabelled(Optional<Long> value) {
        return value.stream()
                .<MultiGauge.Row<?>>map(number -> MultiGauge.Row.of(Tags.empty(), number))
                .toList();
    }

    private void set(String name, List<MultiGauge.Row<?>> rows) {
        gauges.computeIfAbsent(name, key -> MultiGauge.builder(name).register(registry))
                .register(rows, true);
    }

    private static MultiGauge.Row<?> read(Row row) throws SQLException {
        Tags labels = Tags.empty();
        for (int column = 2; column <= row.result().getMetaData().getColumnCount(); column++) {
            labels = labels.and(
                    row.result().getMetaData().getColumnLabel(column),
                    row.result().getString(column));
        }
        return MultiGauge.Row.of(labels, row.result().getDouble("value"));
    }
}
