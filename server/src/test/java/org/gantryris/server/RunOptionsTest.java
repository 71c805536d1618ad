package org.gantryris.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class RunOptionsTest {
    private static final Map<String, String> ALL_SET = Map.of(
            "GANTRY_DATA", "from ${environment}",
            "GANTRY_SITE", "environment.yaml",
            "GANTRY_DEMO", "1",
            "GANTRY_BIND", "::1",
            "GANTRY_PORT_OFFSET", "7",
            "GANTRY_DB_URL", "jdbc:postgresql:environment");

    private static RunOptions parse(Map<String, String> environment, String line) {
        CommandLine commandLine = Gantry.commandLine(environment);
        commandLine.parseArgs(line.split(" "));
        return commandLine.getSubcommands().get("run").<RunCommand>getCommand().options;
    }

    private static Object[] values(RunOptions options) {
        return new Object[] {options.data, options.site, options.demo, options.bind, options.portOffset, options.dbUrl};
    }

    @Test
    void helpNamesEveryOption() {
        var help = new StringWriter();
        assertThat(Gantry.commandLine(ALL_SET).setOut(new PrintWriter(help)).execute("run", "--help"))
                .isZero();
        assertThat(help.toString())
                .contains("--data", "--site", "--demo", "--bind", "--port-offset", "--db-url", "--help")
                .doesNotContain("${");
    }

    @Test
    void defaultsAreLocalAndEmbedded() {
        assertThat(values(parse(Map.of("GANTRY_SITE", ""), "run")))
                .containsExactly(Path.of("gantry-data"), null, false, "127.0.0.1", 0, null);
    }

    @Test
    void eachOptionIsAnEnvironmentVariable() {
        assertThat(values(parse(ALL_SET, "run")))
                .containsExactly(
                        Path.of("from ${environment}"),
                        Path.of("environment.yaml"),
                        true,
                        "::1",
                        7,
                        "jdbc:postgresql:environment");
    }

    @Test
    void anOptionWinsOverItsVariable() {
        String line = "run --data @d --site s.yaml --demo --bind 127.0.0.2 --port-offset 9 --db-url jdbc:postgresql:x";
        assertThat(values(parse(ALL_SET, line)))
                .containsExactly(Path.of("@d"), Path.of("s.yaml"), true, "127.0.0.2", 9, "jdbc:postgresql:x");
    }

    @Test
    void theDemoFlagWinsOverAVariableThatSaysNo() {
        assertThat(parse(Map.of("GANTRY_DEMO", "no"), "run").demo).isFalse();
        assertThat(parse(Map.of("GANTRY_DEMO", "no"), "run --demo").demo).isTrue();
        assertThat(parse(Map.of(), "run --demo").demo).isTrue();
    }
}
