package org.gantryris.server.platform;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The application server's process. */
public final class WildFly implements AutoCloseable {
    /** Begins the line that WildFly prints when it has started with everything deployed. */
    public static final String BOOTED = "boot WFLYSRV0025";

    /** Begins the line that WildFly prints when it has started, but something failed. */
    public static final String BOOTED_WITH_ERRORS = "boot WFLYSRV0026";

    private static final Logger LOG = Logger.getLogger(WildFly.class.getName());
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Process process;
    private final CompletableFuture<Process> outputRead = new CompletableFuture<>();

    private final ClassArchive classes;
    private volatile boolean booted;

    private WildFly(Process process, ClassArchive classes) {
        this.process = process;
        this.classes = classes;
    }

    /**
     * Returns at once; the output tells how the boot goes.
     *
     * @param home the installation, which holds the folders wildfly and app
     * @param output takes each line that the process prints, on a thread of its own
     */
    public static WildFly start(Path home, DataFolder data, WildFlySettings settings, Consumer<String> output) {
        try {
            prepare(data, settings);
            LibraryModule.write(home.resolve("app/lib"), data.wildFlyWork().resolve("modules"));
            var classes = ClassArchive.prepare(home, data.classes(), WildFlyCommand.split(WildFlyCommand.operators()));
            var server = new WildFly(
                    WildFlyCommand.of(home, data, settings, classes)
                            .redirectErrorStream(true)
                            .start(),
                    classes);
            var reader = new Thread(() -> server.read(output), "wildfly-output");
            reader.setDaemon(true);
            reader.start();
            return server;
        } catch (IOException e) {
            throw LaunchException.because("WildFly could not be started", e);
        }
    }

    private static void prepare(DataFolder data, WildFlySettings settings) throws IOException {
        Folders.delete(data.wildFlyWork());
        Path work = Folders.create(data.wildFlyWork(), "rwx------");
        Files.createDirectory(work.resolve("tmp"));
        Path configuration = Files.createDirectory(work.resolve("configuration"));
        Files.writeString(configuration.resolve("standalone.xml"), settings.configuration());
        Files.writeString(configuration.resolve("logging.properties"), Folders.template("logging.properties"));
        Files.writeString(configuration.resolve("compiler.json"), Folders.template("compiler.json"));
    }

    private void read(Consumer<String> output) {
        try (BufferedReader lines = process.inputReader(UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.startsWith(BOOTED)) {
                    booted = true;
                }
                output.accept(line);
            }
        } catch (IOException e) {
            LOG.log(Level.WARNING, "WildFly's output broke off", e);
        } finally {
            outputRead.complete(process);
        }
    }

    /** Stops a WildFly that a killed run left on this data folder, and says whether there was one. */
    public static boolean stopAll(DataFolder data) {
        String marker = WildFlyCommand.marker(data);
        // The system gives the arguments of a very long command line only as its beginning, in one string.
        List<ProcessHandle> all =
                Processes.find(info -> info.command().orElse("").contains("/bin/java")
                        && info.commandLine().orElse("").contains("/bin/java " + marker + " -"));
        stop(all);
        return !all.isEmpty();
    }

    private static void stop(List<ProcessHandle> processes) {
        processes.forEach(ProcessHandle::destroy);
        Processes.awaitEnd(processes, PATIENCE);
    }

    /** Completes when the process has ended and its last line has been handed over. */
    public CompletableFuture<Process> onExit() {
        return outputRead.thenCompose(Process::onExit);
    }

    /** If so, the stop takes longer and later starts are quicker. */
    public boolean archivesClassesAtStop() {
        return classes.isToBeWritten();
    }

    @Override
    public void close() {
        stop(List.of(process.toHandle()));
        // Java learns the exit status a moment after the process has gone.
        if (!process.onExit()
                .completeOnTimeout(process, 5, TimeUnit.SECONDS)
                .join()
                .isAlive()) {
            classes.keepIfWhole(booted, process.exitValue());
        }
    }
}
