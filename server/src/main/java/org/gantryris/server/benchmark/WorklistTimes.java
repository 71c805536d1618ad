package org.gantryris.server.benchmark;

import java.io.IOException;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.gantryris.dicom.wire.net.Destination;

/**
 * Worklist queries from connect to release. Each takes turns with a bare C-ECHO and with the other servers, and sizes are
 * compared by their multiples of that C-ECHO, so that the machine's drift cancels out.
 */
final class WorklistTimes implements Part {
    private static final int VARIANTS = 200;
    private static final int WARM_UP = 3000;
    private static final int TIMED = 600;
    private static final double MOST_SLOWDOWN = 1.2;

    private final Map<String, Double> echoesWithoutHistory = new HashMap<>();
    private int newCallers;

    /**
     * @param target how many times faster than the faster other server; 0 if they are not asked
     * @param repeated false if every query is new to its caller, and so waits for its audit record
     */
    private record Work(String label, int target, boolean repeated, List<Query> queries) {
        Query query(int number) {
            return queries.get(number % VARIANTS);
        }

        int medianMatches() {
            return queries.stream()
                    .map(query -> query.expected().size())
                    .sorted()
                    .toList()
                    .get(VARIANTS / 2);
        }
    }

    private record Times(Timings own, Timings echo, Map<String, Timings> peers) {}

    @Override
    public String name() {
        return "worklist";
    }

    @Override
    public void measure(Stage stage) throws IOException, InterruptedException {
        List<Work> works = works(stage.department());
        try (Scanner scanner = new Scanner();
                OtherServers others = new OtherServers()) {
            // The second time, only the database has to warm up.
            int warmUp = stage.hasHistory() ? 2 * VARIANTS : WARM_UP;
            stage.print("%nWarming up with %d worklist queries", works.size() * warmUp);
            for (Work work : works) {
                time(scanner, stage, work, List.of(), warmUp);
            }
            List<Destination> peers = stage.hasHistory() ? List.of() : others.start(stage);
            stage.print("%-32s %7s %7s %7s %6s", "Worklist, median ms", "Matches", "Gantry", "C-ECHO", "Times");
            for (Work work : works) {
                Times times = time(scanner, stage, work, work.target() == 0 ? List.of() : peers, TIMED);
                double echoes = times.own().median() / times.echo().median();
                Double before = echoesWithoutHistory.putIfAbsent(work.label(), echoes);
                stage.print(
                        "%-32s %7d %7.2f %7.2f %6.2f  %s",
                        work.label(),
                        work.medianMatches(),
                        times.own().median(),
                        times.echo().median(),
                        echoes,
                        before == null ? comparison(work, times) : growth(echoes / before));
            }
        }
    }

    private Times time(Scanner scanner, Stage stage, Work work, List<Destination> peers, int count) throws IOException {
        Times times = new Times(new Timings(), new Timings(), new TreeMap<>());
        Destination gantry = stage.server().dicom();
        for (int i = 0; i < count; i++) {
            if (i % VARIANTS == 0 && !work.repeated()) {
                newCallers++;
            }
            scanner.query(
                    Department.poller(work.repeated() ? 0 : newCallers),
                    gantry,
                    work.query(i),
                    times.own(),
                    System.nanoTime());
            scanner.echo(gantry, times.echo());
            if (i % Math.max(1, count / stage.repeat()) == 0) {
                for (Destination peer : peers) {
                    Timings ofPeer = times.peers()
                            .computeIfAbsent(peer.aeTitle().toLowerCase(Locale.ROOT), name -> new Timings());
                    scanner.query(Department.poller(0), peer, work.query(i), ofPeer, System.nanoTime());
                }
            }
        }
        return times;
    }

    private static String growth(double ratio) {
        return String.format(
                Locale.ROOT,
                "%.2f times that without history; target %.1f %s",
                ratio,
                MOST_SLOWDOWN,
                Stage.verdict(ratio <= MOST_SLOWDOWN));
    }

    private static String comparison(Work work, Times times) {
        if (times.peers().isEmpty()) {
            return "";
        }
        double faster = times.peers().values().stream()
                        .mapToDouble(Timings::median)
                        .min()
                        .orElseThrow()
                / times.own().median();
        return times.peers().entrySet().stream()
                        .map(peer -> String.format(
                                Locale.ROOT,
                                "%s %.0f, ",
                                peer.getKey(),
                                peer.getValue().median()))
                        .collect(Collectors.joining())
                + String.format(
                        Locale.ROOT,
                        "%.0f times faster; target %d %s",
                        faster,
                        work.target(),
                        Stage.verdict(faster >= work.target()));
    }

    private static List<Work> works(Department department) {
        List<Step> all = department.currentSteps();
        List<Step> sample = new Random(department.seed())
                .ints(0, all.size())
                .distinct()
                .limit(VARIANTS)
                .mapToObj(all::get)
                .toList();
        return List.of(
                new Work(
                        "By accession number",
                        250,
                        true,
                        sample.stream().map(Query::byAccession).toList()),
                new Work(
                        "The same, for the first time",
                        250,
                        false,
                        sample.stream().map(Query::byAccession).toList()),
                new Work(
                        "By station and day",
                        150,
                        true,
                        sample.stream()
                                .map(step -> Query.byStationAndDay(
                                        department, step.station(), LocalDate.ofInstant(step.start(), Department.ZONE)))
                                .toList()),
                new Work(
                        "By patient ID",
                        0,
                        true,
                        sample.stream()
                                .map(step -> Query.byPatientId(all, step.patient()))
                                .toList()),
                new Work(
                        "By name prefix",
                        0,
                        true,
                        sample.stream()
                                .map(step -> step.patient().familyName())
                                .map(name -> Query.byNamePrefix(all, name.substring(0, Math.min(5, name.length()))))
                                .toList()));
    }
}
