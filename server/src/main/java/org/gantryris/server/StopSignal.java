package org.gantryris.server;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import picocli.CommandLine.ExitCode;

/** Turns SIGINT, SIGTERM and SIGHUP into an interrupt, and holds the JVM until the command has cleaned up. */
final class StopSignal {
    private static final AtomicBoolean RECEIVED = new AtomicBoolean();
    private static final CompletableFuture<Integer> STATUS = new CompletableFuture<>();

    private StopSignal() {}

    static void interruptsThisThread() {
        Thread command = Thread.currentThread();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(command), "stop-signal"));
    }

    private static void stop(Thread command) {
        RECEIVED.set(true);
        command.interrupt();
        // Halting gives the command's own status; the JVM would report even a clean stop as a death by signal.
        Runtime.getRuntime()
                .halt(STATUS.completeOnTimeout(ExitCode.SOFTWARE, 2, TimeUnit.MINUTES)
                        .join());
    }

    static boolean received() {
        return RECEIVED.get();
    }

    static void finished(int status) {
        STATUS.complete(status);
    }
}
