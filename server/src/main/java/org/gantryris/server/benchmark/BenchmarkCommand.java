package org.gantryris.server.benchmark;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code gantry benchmark}: measures each chosen part with the current steps, loads the history, and measures again. */
@Command(
        name = "benchmark",
        description = "Measure a Gantry of its own, filled with a made-up department.",
        sortOptions = false,
        footer =
                "%nA million steps take about 10 GB in the temporary folder, which is deleted afterwards. The exit status is 1 if an answer is wrong; a missed target is only printed.")
public final class BenchmarkCommand implements Callable<Integer> {
    /** Enough to fill every list that is checked. */
    private static final int FEWEST_STEPS = 5000;

    private static final String RESTART = "restart";
    private static final int RESTARTS = 3;
    private static final int TARGET_SECONDS_TO_READY = 12;

    private final List<Part> parts =
            List.of(new Disk(), new WorklistTimes(), new PageTimes(), new IntakeRates(), new BusyDay(), new Memory());

    @Spec
    CommandSpec spec;

    @Option(
            names = "--parts",
            paramLabel = "PART",
            split = ",",
            description = "What to measure: disk, worklist, pages, intake, load, memory, restart. Default: all.")
    List<String> chosen = new ArrayList<>();

    @Option(names = "--current", paramLabel = "N", description = "Steps on the worklist. Default: 10000.")
    int current = 10_000;

    @Option(names = "--steps", paramLabel = "N", description = "Steps in all, with the history. Default: 1000000.")
    int total = 1_000_000;

    @Option(
            names = "--repeat",
            paramLabel = "N",
            description = "How often each page and each query of another server is timed. Default: 20.")
    int repeat = 20;

    @Option(names = "--minutes", paramLabel = "N", description = "How long the load lasts. Default: 10.")
    int minutes = 10;

    @Option(names = "--seed", paramLabel = "N", description = "Another number gives other patients. Default: 1.")
    long seed = 1;

    @Override
    public Integer call() throws IOException, InterruptedException, SQLException {
        checkOptions();
        Department department = new Department(seed, LocalDate.now(Department.ZONE), current, total);
        say("Starting a Gantry of its own (" + Runtime.getRuntime().availableProcessors() + " processors, Java "
                + Runtime.version() + ")");
        try (OwnGantry gantry = new OwnGantry()) {
            measureBothSizes(gantry.start(department.siteFile()), department);
            if (isChosen(RESTART)) {
                timeRestarts(gantry);
            }
            say("Stopping Gantry and deleting its data");
        }
        parts.forEach(Part::conclude);
        return ExitCode.OK;
    }

    private void measureBothSizes(Server server, Department department)
            throws IOException, InterruptedException, SQLException {
        try (Destinations destinations = new Destinations(server)) {
            Loader loader = new Loader(server.database(), text -> say("  " + text));
            load(
                    loader,
                    current + " current steps, and the orders that await booking",
                    Stream.concat(department.currentSteps().stream(), department.waitingSteps().stream()));
            measure(new Stage(
                    server, destinations, department, current, repeat, Duration.ofMinutes(minutes), this::say));
            if (total > current) {
                load(loader, (total - current) + " steps of history", department.history());
                measure(new Stage(
                        server, destinations, department, total, repeat, Duration.ofMinutes(minutes), this::say));
            }
        }
    }

    private void timeRestarts(OwnGantry gantry) throws IOException {
        // The stop after this one writes the JVM's archive of classes.
        say(String.format(
                Locale.ROOT,
                "%nFirst restart to ready: %.1f s",
                gantry.restart().toMillis() / 1e3));
        double[] seconds = new double[RESTARTS];
        for (int i = 0; i < RESTARTS; i++) {
            seconds[i] = gantry.restart().toMillis() / 1e3;
        }
        Arrays.sort(seconds);
        double median = seconds[RESTARTS / 2];
        say(String.format(
                Locale.ROOT,
                "Later restarts, median of %d: %.1f s; target %d s %s",
                RESTARTS,
                median,
                TARGET_SECONDS_TO_READY,
                Stage.verdict(median <= TARGET_SECONDS_TO_READY)));
    }

    private boolean isChosen(String part) {
        return chosen.isEmpty() || chosen.contains(part);
    }

    private void checkOptions() {
        List<String> names = Stream.concat(parts.stream().map(Part::name), Stream.of(RESTART))
                .toList();
        require(names.containsAll(chosen), "--parts must be among " + String.join(", ", names));
        require(current >= FEWEST_STEPS && current <= 100_000, "--current must be from " + FEWEST_STEPS + " to 100000");
        require(
                total == current || (total >= current + FEWEST_STEPS && total <= Department.MAX_STEPS),
                "--steps must be " + current + " for no history, or from " + (current + FEWEST_STEPS) + " to "
                        + Department.MAX_STEPS);
        require(repeat >= 1 && minutes >= 1, "--repeat and --minutes must be at least 1");
    }

    private void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new ParameterException(spec.commandLine(), otherwise);
        }
    }

    private void load(Loader loader, String what, Stream<Step> steps)
            throws SQLException, IOException, InterruptedException {
        say("Loading " + what);
        long start = System.nanoTime();
        loader.load(steps);
        say("  Loaded in " + Duration.ofNanos(System.nanoTime() - start).toSeconds() + " s");
    }

    private void measure(Stage stage) throws IOException, InterruptedException, SQLException {
        say("\nWith " + stage.steps() + " steps");
        for (Part part : parts) {
            if (isChosen(part.name())) {
                part.measure(stage);
            }
        }
    }

    private void say(String line) {
        spec.commandLine().getOut().println(line);
        spec.commandLine().getOut().flush();
    }
}
