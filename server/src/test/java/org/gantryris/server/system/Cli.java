package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.gantryris.server.platform.Database;

/** The gantry command, run in a folder with these variables and no others of Gantry's. */
record Cli(Path folder, Map<String, String> environment) {
    /** For the data folder "data". */
    Cli(Path folder) {
        this(folder, Map.of("GANTRY_DATA", "data"));
    }

    Cli(Path folder, Database external) {
        this(
                folder,
                Map.of(
                        "GANTRY_DB_URL",
                        external.url(),
                        "GANTRY_DB_USER",
                        external.user(),
                        "GANTRY_DB_PASSWORD",
                        external.password()));
    }

    Cli with(String variable, String value) {
        Map<String, String> more = new HashMap<>(environment);
        more.put(variable, value);
        return new Cli(folder, more);
    }
    /** The output of a command that must succeed. */
    String ok(String... arguments) throws IOException {
        Run run = launch(arguments);
        assertThat(run.awaitExit()).as(run.errors()).isZero();
        return run.output();
    }
    /** The one sentence of a command that must fail. */
    String refused(String... arguments) throws IOException {
        return launch(arguments).awaitFailure();
    }

    private Run launch(String... arguments) throws IOException {
        Path output = Files.createTempFile(folder, "cli", ".out");
        Path errors = Files.createTempFile(folder, "cli", ".err");
        var builder = new ProcessBuilder(
                        Stream.concat(Stream.of(Installation.command().toString()), Stream.of(arguments))
                                .toList())
                .directory(folder.toFile())
                .redirectOutput(output.toFile())
                .redirectError(errors.toFile());
        builder.environment().keySet().removeIf(key -> key.matches("GANTRY_.*|JAVA_TOOL_OPTIONS|JDK_JAVA_OPTIONS"));
        builder.environment().putAll(environment);
        return new Run(builder.start(), output, errors);
    }
}
