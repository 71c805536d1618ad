package org.gantryris.server.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.gantryris.dicom.wire.net.Destination;
import org.gantryris.hl7.mllp.MllpClient;
import org.gantryris.server.platform.LaunchException;

/** Polling modalities, orders and MPPS together. Times count from when a request was due, so a stall cannot hide. */
final class BusyDay implements Part {
    private static final Duration POLL = Duration.ofSeconds(30);
    /** Each takes turns for its share of the modalities. */
    private static final int POLLERS = 200;

    /** The JVM compiles the code for MPPS meanwhile. */
    private static final Duration WARM_UP = Duration.ofMinutes(2);

    private static final int ORDERS_A_SECOND = 50;
    private static final int EXAMS_A_SECOND = 10;

    /** Of orders, and of MPPS. */
    private static final int SENDERS = 5;

    private static final int TARGET_MILLIS = 100;

    private final Queue<String> errors = new ConcurrentLinkedQueue<>();

    /** One request, which adds its own time. */
    private interface Request {
        void send(long due) throws IOException, InterruptedException;
    }

    private record Times(Timings queries, Timings orders, Timings exams) {}

    @Override
    public String name() {
        return "load";
    }

    @Override
    public void measure(Stage stage) throws IOException, InterruptedException, SQLException {
        if (!stage.isLast()) {
            return;
        }
        stage.print(
                "%nLoad: %d modalities polling every 30 s, %d orders and %d MPPS a second; warming up for %d minutes",
                Department.MODALITIES, ORDERS_A_SECOND, EXAMS_A_SECOND, WARM_UP.toMinutes());
        run(stage, WARM_UP);
        double heapBefore = Memory.liveHeapMegabytes(stage.server());
        String completed =
                "select count(*) from requested_procedure where accession_number like 'B%' and status = 'COMPLETED'";
        long before = stage.server().number(completed);
        Times times = run(stage, stage.loadTime());
        stage.print(
                "%-28s %8s %8s %8s %8s  Target: 99%% under %d ms",
                "Under load, ms", "Count", "Median", "99%", "Worst", TARGET_MILLIS);
        print(stage, "Query by station and day", times.queries());
        print(stage, "Order", times.orders());
        print(stage, "MPPS, N-CREATE and N-SET", times.exams());
        stage.print(
                "Errors: %d. Live heap: %.0f MB before, %.0f MB after",
                errors.size(), heapBefore, Memory.liveHeapMegabytes(stage.server()));
        if (!errors.isEmpty()) {
            throw new LaunchException("The first error under load: " + errors.peek());
        }
        stage.destinations().awaitDelivery();
        if (stage.server().number(completed) != before + times.exams().count()) {
            throw new LaunchException("Not every MPPS has completed its order.");
        }
    }

    private static void print(Stage stage, String label, Timings times) {
        stage.print(
                "%-28s %8d %8.1f %8.1f %8.1f  %s",
                label,
                times.count(),
                times.median(),
                times.percentile(99),
                times.worst(),
                Stage.verdict(times.percentile(99) < TARGET_MILLIS));
    }

    private Times run(Stage stage, Duration length) throws IOException, InterruptedException {
        Times times = new Times(new Timings(), new Timings(), new Timings());
        Destination gantry = stage.server().dicom();
        List<Query> lists = Department.STATIONS.stream()
                .map(station -> Query.byStationAndDay(
                        stage.department(), station, stage.department().today()))
                .toList();
        BlockingQueue<Order> placed = new LinkedBlockingQueue<>();
        List<MllpClient> connections = new ArrayList<>();
        List<Thread> threads = new ArrayList<>();
        try (Scanner scanner = new Scanner()) {
            long start = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
            Duration turn = POLL.multipliedBy(POLLERS).dividedBy(Department.MODALITIES);
            for (int i = 0; i < POLLERS; i++) {
                threads.add(repeat(start + turn.toNanos() * i / POLLERS, turn, length, due -> {
                    int modality = (int) (Math.round((due - start) / (double) POLL.toNanos() * Department.MODALITIES)
                            % Department.MODALITIES);
                    scanner.query(
                            Department.poller(modality),
                            gantry,
                            lists.get(modality % lists.size()),
                            times.queries(),
                            due);
                }));
            }
            Duration perOrder = Duration.ofSeconds(SENDERS).dividedBy(ORDERS_A_SECOND);
            Duration perExam = Duration.ofSeconds(SENDERS).dividedBy(EXAMS_A_SECOND);
            for (int i = 0; i < SENDERS; i++) {
                MllpClient connection = Order.connect(stage.server());
                connections.add(connection);
                threads.add(repeat(start + perOrder.toNanos() * i / SENDERS, perOrder, length, due -> {
                    Order order = Order.next();
                    order.place(connection);
                    times.orders().addSince(due);
                    placed.add(order);
                }));
                threads.add(repeat(start + perExam.toNanos() * (SENDERS + i) / SENDERS, perExam, length, due -> {
                    scanner.perform(gantry, requireNonNull(placed.poll(1, TimeUnit.MINUTES), "no order to perform"));
                    times.exams().addSince(due);
                }));
            }
            for (long minute = 1; minute < length.toMinutes(); minute++) {
                Thread.sleep(TimeUnit.MINUTES.toMillis(1));
                stage.print(
                        "  Minute %d: %d queries, %d errors",
                        minute, times.queries().count(), errors.size());
            }
            for (Thread thread : threads) {
                thread.join();
            }
        } finally {
            for (MllpClient connection : connections) {
                connection.close();
            }
        }
        return times;
    }

    private Thread repeat(long first, Duration period, Duration length, Request request) {
        Thread thread = new Thread(() -> {
            for (long due = first; due - first < length.toNanos(); due += period.toNanos()) {
                try {
                    TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
                    request.send(due);
                } catch (IOException | InterruptedException | RuntimeException e) {
                    errors.add(e.toString());
                }
            }
        });
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
