package org.gantryris.server.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.server.platform.LaunchException;

/** Runs the programs that Gantry is compared with. */
final class Programs {
    private Programs() {}

    /** Debian keeps Orthanc in /usr/sbin, which is not on every user's path. */
    static Optional<String> find(String name) {
        return Stream.of((System.getProperty("java.home") + "/bin:"
                                + System.getenv().getOrDefault("PATH", "") + ":/usr/sbin")
                        .split(":"))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .map(Path::toString)
                .findFirst();
    }

    /** Returns what it printed. */
    static String run(ProcessBuilder command) throws IOException, InterruptedException {
        Process process = command.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new LaunchException(command.command().get(0) + " failed: " + output.strip());
        }
        return output;
    }
}
