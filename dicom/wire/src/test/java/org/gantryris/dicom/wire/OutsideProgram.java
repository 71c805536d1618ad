package org.gantryris.dicom.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/**
 * A program that others wrote. Asking for a missing one skips the test, or fails it if the environment variable
 * GANTRY_REQUIRE_TOOLS is set.
 */
public final class OutsideProgram {
    /** Debian's modules are visible only to Debian's Python, which need not be first on the PATH. */
    private static final Path DEBIAN_PYTHON = Path.of("/usr/bin/python3");

    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final Map<String, Boolean> MODULES = new ConcurrentHashMap<>();

    private final Path executable;

    /** The exit code, and standard output and error together. */
    public record Result(int exitCode, String output) {
        /** The output of a run that must have succeeded. */
        public String orFail() {
            if (exitCode != 0) {
                throw new AssertionError("Exit code " + exitCode + ":\n" + output);
            }
            return output;
        }
    }

    /** A program in the background; closing ends it. */
    public record Running(Process process, Path log) implements AutoCloseable {
        public String output() {
            try {
                return new String(Files.readAllBytes(log), UTF_8);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        public Result waitFor(Duration timeout) {
            try {
                if (!process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS)) {
                    throw new AssertionError("Still running after " + timeout.toSeconds() + " s:\n" + output());
                }
                return new Result(process.exitValue(), output());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new AssertionError("Interrupted", e);
            }
        }

        @Override
        public void close() {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().onExit().join();
            log.toFile().delete();
        }
    }

    private OutsideProgram(Path executable) {
        this.executable = executable;
    }

    /** Finds a program on the PATH. */
    public static OutsideProgram named(String name) {
        Optional<Path> found = Stream.of(
                        System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(path -> Files.isRegularFile(path) && Files.isExecutable(path))
                .findFirst();
        require(found.isPresent(), "The program " + name + " is not on the PATH");
        return new OutsideProgram(found.orElseThrow());
    }

    /** Debian's Python, which must have these modules. */
    public static OutsideProgram python(String... modules) {
        require(Files.isExecutable(DEBIAN_PYTHON), DEBIAN_PYTHON + " is not installed");
        OutsideProgram python = new OutsideProgram(DEBIAN_PYTHON);
        String probe = "import importlib.util, sys; sys.exit(importlib.util.find_spec(sys.argv[1]) is None)";
        for (String module : modules) {
            boolean present = MODULES.computeIfAbsent(
                    module, name -> python.run("-c", probe, name).exitCode() == 0);
            require(present, DEBIAN_PYTHON + " lacks the module " + module + " (Debian: python3-" + module + ")");
        }
        return python;
    }

    /** The Java that runs the tests. */
    public static OutsideProgram java() {
        return new OutsideProgram(Path.of(System.getProperty("java.home"), "bin", "java"));
    }

    public Path path() {
        return executable;
    }

    /** Runs to the end, for a minute at most. Arguments are turned into strings. */
    public Result run(Object... arguments) {
        return runWithin(TIMEOUT, arguments);
    }

    public Result runWithin(Duration timeout, Object... arguments) {
        try (Running running = start(arguments)) {
            return running.waitFor(timeout);
        }
    }

    public Running start(Object... arguments) {
        List<String> command = Stream.concat(Stream.of(executable), Stream.of(arguments))
                .map(String::valueOf)
                .toList();
        try {
            Path log = Files.createTempFile("gantry-program", ".log");
            ProcessBuilder builder =
                    new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
            builder.environment().putAll(Map.of("PYTHONUTF8", "1", "PYTHONUNBUFFERED", "1"));
            Process process = builder.start();
            process.getOutputStream().close();
            return new Running(process, log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void require(boolean present, String otherwise) {
        if (!present && System.getenv("GANTRY_REQUIRE_TOOLS") != null) {
            throw new AssertionError(otherwise + ", and GANTRY_REQUIRE_TOOLS is set");
        }
        Assumptions.assumeTrue(present, otherwise);
    }
}
