package org.gantryris.server.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;

/** One invocation of the gantry command, and what it prints. */
public record Run(Process process, Path outputFile, Path errorFile) {

    /** Standard output so far. */
    public String output() {
        return read(outputFile);
    }

    /** Standard error so far. */
    public String errors() {
        return read(errorFile);
    }

    public Optional<String> readyLine() {
        return output().lines()
                .filter(line -> line.startsWith("Gantry is ready"))
                .findFirst();
    }

    public Run awaitReady() {
        until("readiness", () -> readyLine().isPresent() || !process.isAlive());
        assertThat(readyLine())
                .as("Gantry ended with:%n%s%s", output(), errors())
                .isPresent();
        return this;
    }

    /** The exit status. */
    public int awaitExit() {
        until("the exit", () -> !process.isAlive());
        return process.exitValue();
    }

    /** As {@link #awaitFailure}, of a start that must never become ready. */
    public String awaitRefusal() {
        until("the refusal", () -> readyLine().isPresent() || !process.isAlive());
        if (readyLine().isPresent()) {
            process.destroy();
            awaitExit();
        }
        assertThat(readyLine()).isEmpty();
        return awaitFailure();
    }

    /** Checks that the command fails with one sentence and no stack trace, and returns the sentence. */
    public String awaitFailure() {
        assertThat(awaitExit()).as("exit status after:%n%s", output()).isNotZero();
        List<String> lines = errors().lines().toList();
        assertThat(lines).as("standard error").hasSize(1);
        assertThat(lines.get(0)).endsWith(".");
        assertThat(output() + errors()).doesNotContain("Exception", "\tat ");
        return lines.get(0);
    }

    private static void until(String what, Callable<Boolean> condition) {
        await(what + " of gantry").atMost(Duration.ofMinutes(3)).until(condition);
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
