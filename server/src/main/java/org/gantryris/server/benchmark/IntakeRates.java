package org.gantryris.server.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.gantryris.hl7.mllp.MllpClient;
import org.gantryris.server.platform.LaunchException;

/** Orders over MLLP, each sent after the answer to the one before, beside the database's bare commit rate. */
final class IntakeRates implements Part {
    /** The JVM is still compiling after half as many. */
    private static final int WARM_UP = 20_000;

    private static final int TIMED = 600;

    /** Orders and pgbench take turns, so that a machine whose speed drifts favours neither. */
    private static final int ROUNDS = 7;

    private static final int TARGET_PERCENT = 5;

    private final Map<Integer, Double> withoutHistory = new HashMap<>();

    @Override
    public String name() {
        return "intake";
    }

    @Override
    public void measure(Stage stage) throws IOException, InterruptedException, SQLException {
        int warmUp = stage.hasHistory() ? WARM_UP / 10 : WARM_UP;
        stage.print("%nWarming up with %d orders", warmUp);
        rate(stage.server(), 2, warmUp);
        stage.print("%-28s %8s %8s", "Intake, a second", "Orders", "pgbench");
        for (int connections : new int[] {1, 8}) {
            double seconds = 0;
            double commits = 0;
            for (int round = 0; round < ROUNDS; round++) {
                seconds += TIMED / rate(stage.server(), connections, TIMED);
                commits += commitRate(stage.server(), connections) / ROUNDS;
            }
            double orders = ROUNDS * TIMED / seconds;
            double percent = 100 * orders / commits;
            Double before = withoutHistory.putIfAbsent(connections, orders);
            stage.print(
                    "%-28s %8.0f %8.0f  %s%s",
                    connections + (connections == 1 ? " connection" : " connections"),
                    orders,
                    commits,
                    Double.isNaN(commits)
                            ? "install pgbench to compare"
                            : String.format(
                                    Locale.ROOT,
                                    "%.1f%%; target %d%% %s",
                                    percent,
                                    TARGET_PERCENT,
                                    Stage.verdict(percent >= TARGET_PERCENT)),
                    before == null
                            ? ""
                            : String.format(Locale.ROOT, "; %.2f times the rate without history", orders / before));
        }
    }

    private static double rate(Server server, int connections, int orders) throws InterruptedException, SQLException {
        long before = count(server);
        AtomicInteger left = new AtomicInteger(orders);
        Callable<Boolean> sender = () -> {
            try (MllpClient connection = Order.connect(server)) {
                while (left.decrementAndGet() >= 0) {
                    Order.next().place(connection);
                }
            }
            return true;
        };
        ExecutorService threads = Executors.newFixedThreadPool(connections);
        long start = System.nanoTime();
        try {
            for (Future<Boolean> done : threads.invokeAll(Collections.nCopies(connections, sender))) {
                done.get();
            }
        } catch (ExecutionException e) {
            throw new LaunchException("Intake failed: " + e.getCause() + ".", e);
        } finally {
            threads.shutdownNow();
        }
        double rate = orders * 1e9 / (System.nanoTime() - start);
        if (count(server) != before + orders) {
            throw new LaunchException("Not every acknowledged order is in the database.");
        }
        return rate;
    }

    private static long count(Server server) throws SQLException {
        return server.number("select count(*) from requested_procedure where accession_number like 'B%'");
    }

    /** With as many connections as the orders had. */
    private static double commitRate(Server server, int connections)
            throws IOException, InterruptedException, SQLException {
        Optional<String> pgbench = Programs.find("pgbench");
        if (pgbench.isEmpty()) {
            return Double.NaN;
        }
        try (Connection connection = server.database().connect();
                Statement sql = connection.createStatement()) {
            sql.execute(
                    "create table if not exists single_row (id bigint generated always as identity primary key, text text)");
        }
        Path script =
                Files.writeString(server.folder().resolve("commit.sql"), "insert into single_row (text) values ('x');");
        ProcessBuilder command = new ProcessBuilder(
                pgbench.get(),
                "-n",
                "-T",
                "2",
                "-c",
                String.valueOf(connections),
                "-f",
                script.toString(),
                "-U",
                server.database().user(),
                server.database().url().replaceFirst("^jdbc:", ""));
        command.environment().put("PGPASSWORD", server.database().password());
        return Double.parseDouble(Programs.run(command).replaceFirst("(?s).*tps = ([\\d.]+).*", "$1"));
    }
}
