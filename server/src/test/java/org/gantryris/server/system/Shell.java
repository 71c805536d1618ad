package org.gantryris.server.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Runs the system's basic commands. */
final class Shell {
    private Shell() {}

    /** The output of a command that must succeed. */
    static String run(String... command) {
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.onExit().join().exitValue())
                    .as("%s: %s", String.join(" ", command), output)
                    .isZero();
            return output.strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static boolean isRoot() {
        return run("id", "-u").equals("0");
    }

    static void assumeLinux() {
        assumeTrue(System.getProperty("os.name").equals("Linux"), "This test needs Linux's /proc and util-linux");
    }
}
