package org.gantryris.server.platform;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Starts, finds and ends child processes. Ending is never cut short by an interrupt. */
final class Processes {
    private Processes() {}

    /**
     * A command in a session of its own. Ctrl-C goes to the terminal's whole process group, and must reach only the
     * launcher, which stops its children in order. Both wrappers exec, so the command stays the launcher's child.
     */
    static ProcessBuilder detached(List<String> command) {
        List<String> line = new ArrayList<>(program("setsid")
                .map(List::of)
                .or(() -> program("perl")
                        .map(perl -> List.of(perl, "-MPOSIX", "-e", "setsid; exec {$ARGV[0]} @ARGV", "--")))
                .orElse(List.of()));
        line.addAll(command);
        return new ProcessBuilder(line);
    }

    static Optional<String> program(String name) {
        String path = System.getenv().getOrDefault("PATH", "") + ":/usr/bin:/bin";
        return Stream.of(path.split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(file -> file.isAbsolute() && Files.isExecutable(file))
                .map(Path::toString)
                .findFirst();
    }

    /** Empty if it fails or is not installed. */
    static Optional<String> output(List<String> command) throws InterruptedException {
        try {
            Process process =
                    new ProcessBuilder(command).redirectError(Redirect.DISCARD).start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            return process.waitFor() == 0 ? Optional.of(output.strip()) : Optional.empty();
        } catch (IOException notInstalled) {
            return Optional.empty();
        }
    }

    /** Java's own UnixSystem answers 0 for a user id that has no name. */
    static int userId() throws IOException {
        Path self = Path.of("/proc/self");
        return Files.exists(self)
                ? (int) Files.getAttribute(self, "unix:uid")
                : (int) new com.sun.security.auth.module.UnixSystem().getUid();
    }

    static boolean succeeds(List<String> command) throws InterruptedException {
        return output(command).isPresent();
    }

    /** Other processes that the test proves to be ours. */
    static List<ProcessHandle> find(Predicate<ProcessHandle.Info> ours) {
        return ProcessHandle.allProcesses()
                .filter(process -> !process.equals(ProcessHandle.current()) && ours.test(process.info()))
                .toList();
    }

    /** Sends SIGINT, for which Java has no call. */
    static void interrupt(ProcessHandle process) {
        try {
            new ProcessBuilder("/bin/sh", "-c", "kill -INT " + process.pid())
                    .redirectError(Redirect.DISCARD)
                    .start()
                    .onExit()
                    .join();
        } catch (IOException e) {
            process.destroy();
        }
    }

    /** Waits for processes that were told to stop, and kills those that outlast the patience. */
    static void awaitEnd(List<ProcessHandle> processes, Duration patience) {
        if (!ended(processes, patience)) {
            processes.forEach(ProcessHandle::destroyForcibly);
            ended(processes, Duration.ofSeconds(10));
        }
    }

    private static boolean ended(List<ProcessHandle> processes, Duration patience) {
        Instant deadline = Instant.now().plus(patience);
        boolean interrupted = false;
        while (processes.stream().anyMatch(Processes::running) && Instant.now().isBefore(deadline)) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return processes.stream().noneMatch(Processes::running);
    }

    /**
     * A process loses its command early in its exit, while it still holds its sockets and files. So a child of ours runs
     * until we have reaped it. An orphan that nobody reaps, as in many containers, stays alive for ever without a command.
     */
    private static boolean running(ProcessHandle process) {
        return process.isAlive()
                && (isOwnChild(process) || process.info().command().isPresent());
    }

    private static boolean isOwnChild(ProcessHandle process) {
        return process.parent().filter(ProcessHandle.current()::equals).isPresent();
    }
}
