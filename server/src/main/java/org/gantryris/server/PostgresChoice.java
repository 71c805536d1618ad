package org.gantryris.server;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which PostgreSQL runs a data folder. */
final class PostgresChoice {
    @Option(
            names = "--postgres-home",
            paramLabel = "DIR",
            description =
                    "The folder that holds bin/postgres, or the word bundled. Default: an installed one that fits, else the bundled one.")
    @Nullable
    String home;
}
