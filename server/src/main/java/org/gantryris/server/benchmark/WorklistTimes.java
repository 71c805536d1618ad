package org.gantryris.server.benchmark;

import java.io.IOException;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.gantryris.dicom.wire.net.Destination;

/** Worklist queries from connect to release: against the other servers, and with the history against without. */
final class WorklistTimes implements Part {
    private static final int VARIANTS = 200;
    private static final int WARM_UP = 2000;
    private static final int TIMED = 600;
    private static final double MOST_SLOWDOWN = 1.5;

    private final Map<String, Double> withoutHistory = new HashMap<>();

    /** The target is how many times faster than the faster other server; 0 if they are not asked. */
    private record Work(String label, int target, List<Query> queries) {}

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
            int warmUp = stage.hasHistory() ? VARIANTS : WARM_UP;
            stage.print("%nWarming up with %d worklist queries", works.size() * warmUp);
            for (Work work : works) {
                median(scanner, stage.server().dicom(), work, warmUp);
            }
            List<Destination> peers = stage.hasHistory() ? List.of() : others.start(stage);
            stage.print("%-28s %7s %8s", "Worklist, median ms", "Matches", "Gantry");
            for (Work work : works) {
                double own = median(scanner, stage.server().dicom(), work, TIMED);
                String remark = stage.hasHistory()
                        ? growth(own / withoutHistory.getOrDefault(work.label(), Double.NaN))
                        : comparison(scanner, peers, work, own, stage.repeat());
                withoutHistory.putIfAbsent(work.label(), own);
                stage.print(
                        "%-28s %7d %8.2f  %s",
                        work.label(),
                        work.queries().stream()
                                .map(query -> query.expected().size())
                                .sorted()
                                .toList()
                                .get(VARIANTS / 2),
                        own,
                        remark);
            }
        }
    }

    private static String growth(double ratio) {
        return String.format(
                Locale.ROOT,
                "%.2f times the time without history; target %.1f %s",
                ratio,
                MOST_SLOWDOWN,
                Stage.verdict(ratio <= MOST_SLOWDOWN));
    }

    private static String comparison(Scanner scanner, List<Destination> peers, Work work, double own, int repeat)
            throws IOException {
        if (work.target() == 0 || peers.isEmpty()) {
            return "";
        }
        StringBuilder text = new StringBuilder();
        double fastest = Double.MAX_VALUE;
        for (Destination peer : peers) {
            median(scanner, peer, work, 2);
            double time = median(scanner, peer, work, repeat);
            fastest = Math.min(fastest, time);
            text.append(String.format(Locale.ROOT, "%s %.0f, ", peer.aeTitle().toLowerCase(Locale.ROOT), time));
        }
        return text
                + String.format(
                        Locale.ROOT,
                        "%.0f times faster; target %d %s",
                        fastest / own,
                        work.target(),
                        Stage.verdict(fastest / own >= work.target()));
    }

    private static double median(Scanner scanner, Destination server, Work work, int times) throws IOException {
        Timings timings = new Timings();
        for (int i = 0; i < times; i++) {
            scanner.query(Department.poller(0), server, work.queries().get(i % VARIANTS), timings, System.nanoTime());
        }
        return timings.median();
    }

    private static List<Work> works(Department department) {
        List<Step> all = department.currentSteps();
        List<Step> sample = new Random(department.seed())
                .ints(VARIANTS, 0, all.size())
                .mapToObj(all::get)
                .toList();
        return List.of(
                new Work(
                        "By accession number",
                        50,
                        sample.stream().map(Query::byAccession).toList()),
                new Work(
                        "By station and day",
                        25,
                        sample.stream()
                                .map(step -> Query.byStationAndDay(
                                        department, step.station(), LocalDate.ofInstant(step.start(), Department.ZONE)))
                                .toList()),
                new Work(
                        "By patient ID",
                        0,
                        sample.stream()
                                .map(step -> Query.byPatientId(all, step.patient()))
                                .toList()),
                new Work(
                        "By name prefix",
                        0,
                        sample.stream()
                                .map(step -> step.patient().familyName())
                                .map(name -> Query.byNamePrefix(all, name.substring(0, Math.min(5, name.length()))))
                                .toList()));
    }
}
