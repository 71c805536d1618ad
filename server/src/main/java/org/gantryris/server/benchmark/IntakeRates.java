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
    /** The JVM is still compiling after 10,000. */
    private static final int WARM_UP = 15_000;

    private static final int TIMED = 600;

    /** Orders and pgbench take turns, so that a machine whose speed drifts favours neither. */
    private static final int ROUNDS = 5;

    private static final int TARGET_PERCENT = 10;
    private static final double TARGET_WITH_DESTINATIONS = 2.0 / 3;

    private final Map<Integer, Double> withoutHistory = new HashMap<>();

    @Override
    public String name() {
        return "intake";
    }

    @Override
    public void measure(Stage stage) throws IOException, InterruptedException, SQLException {
        int warmUp = stage.hasHistory() ? WARM_UP / 10 : WARM_UP;
        stage.print("%nWarming up with %d orders", warmUp);
        secondsUntilTold(stage, 2, warmUp);
        stage.print("%-16s %7s %8s %13s", "Intake, a second", "Orders", "pgbench", "Destinations");
        for (int connections : new int[] {1, 8}) {
            measure(stage, connections);
        }
    }

    private void measure(Stage stage, int connections) throws IOException, InterruptedException, SQLException {
        long storedBefore = count(stage.server());
        long heardBefore = stage.destinations().heard();
        double secondsAlone = 0;
        double secondsTold = 0;
        double commits = 0;
        for (int round = 0; round < ROUNDS; round++) {
            stage.destinations().disconnect();
            secondsAlone += TIMED / rate(stage.server(), connections, TIMED);
            commits += commitRate(stage.server(), connections) / ROUNDS;
            stage.destinations().connect();
            secondsTold += secondsUntilTold(stage, connections, TIMED);
        }
        if (count(stage.server()) != storedBefore + 2L * ROUNDS * TIMED) {
            throw new LaunchException("Not every acknowledged order is in the database.");
        }
        double orders = ROUNDS * TIMED / secondsAlone;
        stage.print(
                "%-16s %7.0f %8.0f %13.0f",
                connections + (connections == 1 ? " connection" : " connections"),
                orders,
                commits,
                ROUNDS * TIMED / secondsTold);
        double percent = 100 * orders / commits;
        Double before = withoutHistory.putIfAbsent(connections, percent);
        if (Double.isNaN(commits)) {
            stage.print("  Install pgbench to compare");
        } else {
            stage.print(
                    "  %.1f%% of pgbench; target %d%% %s%s",
                    percent,
                    TARGET_PERCENT,
                    Stage.verdict(percent >= TARGET_PERCENT),
                    before == null
                            ? ""
                            : String.format(Locale.ROOT, "; %.2f times the share without history", percent / before));
        }
        stage.print(
                "  With destinations, which heard %.1f messages an order, %.2f of that rate; target %.2f %s",
                (stage.destinations().heard() - heardBefore) / (double) (ROUNDS * TIMED),
                secondsAlone / secondsTold,
                TARGET_WITH_DESTINATIONS,
                Stage.verdict(secondsAlone / secondsTold >= TARGET_WITH_DESTINATIONS));
    }

    /** Until the last message about the orders has been delivered. */
    private static double secondsUntilTold(Stage stage, int connections, int orders)
            throws InterruptedException, SQLException {
        double seconds = orders / rate(stage.server(), connections, orders);
        long start = System.nanoTime();
        stage.destinations().awaitDelivery();
        return seconds + (System.nanoTime() - start) / 1e9;
    }

    private static double rate(Server server, int connections, int orders) throws InterruptedException {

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
        return orders * 1e9 / (System.nanoTime() - start);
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
