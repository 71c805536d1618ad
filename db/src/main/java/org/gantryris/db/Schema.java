package org.gantryris.db;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationState;

/** Brings a database to the schema of this release. Several nodes may do so at once: Flyway takes a lock. */
public final class Schema {
    private static final String MIGRATIONS = "db/migration";

    private Schema() {}

    /**
     * Applies the migrations that the database lacks, and returns how many those were.
     *
     * @throws SchemaException if the database cannot be brought to this release's schema
     */
    public static int migrate(DataSource database) {
        if (SchemaHistory.isComplete(database, MIGRATIONS)) {
            return 0;
        }
        try {
            Flyway flyway = flyway(database, MIGRATIONS);
            refuseNewer(flyway.info().applied());
            return flyway.migrate().migrationsExecuted;
        } catch (FlywayException e) {
            throw new SchemaException("The database's schema could not be brought up to date: " + reason(e) + ".", e);
        }
    }

    // Flyway itself only warns of migrations that it does not know.
    private static void refuseNewer(MigrationInfo[] applied) {
        Arrays.stream(applied)
                .filter(migration -> migration.getState() == MigrationState.FUTURE_SUCCESS
                        || migration.getState() == MigrationState.FUTURE_FAILED)
                .reduce((earlier, later) -> later)
                .ifPresent(newest -> {
                    throw new SchemaException("The database belongs to a newer release of Gantry (schema version "
                            + newest.getVersion() + "); run that release, or restore a backup made with this one.");
                });
    }

    private static String reason(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return String.join(
                        " ", String.valueOf(root.getMessage()).lines().limit(2).toList())
                .replaceAll("\\s+", " ")
                .replaceAll("^ERROR: |[. ]+$", "");
    }

    /** Refuses a database that is not Gantry's, or is of a newer release. Changes nothing. */
    public static void requireKnown(DataSource database) {
        try {
            MigrationInfo[] applied = flyway(database, MIGRATIONS).info().applied();
            if (applied.length == 0) {
                throw new SchemaException("The database is empty: Gantry has never run on it.");
            }
            refuseNewer(applied);
        } catch (FlywayException e) {
            throw new SchemaException("The database's schema could not be read: " + reason(e) + ".", e);
        }
    }
    /** The migrations that lead to a backup's version, in order. */
    static List<MigrationInfo> upTo(String version, DataSource empty) {
        List<MigrationInfo> all = List.of(flyway(empty, MIGRATIONS).info().pending());
        if (all.stream().noneMatch(migration -> migration.getVersion().isAtLeast(version))) {
            throw new SchemaException("The backup was made by a newer release of Gantry (schema version " + version
                    + "); restore it with that release.");
        }
        return all.stream()
                .filter(migration -> !migration.getVersion().isNewerThan(version))
                .toList();
    }

    static String script(MigrationInfo migration) throws IOException {
        try (InputStream script =
                requireNonNull(Schema.class.getResourceAsStream("/" + MIGRATIONS + "/" + migration.getScript()))) {
            return new String(script.readAllBytes(), UTF_8);
        }
    }
    /** Flyway's own table and nothing else, which is what it makes when it finds no migration. */
    static void createHistory(DataSource empty) {
        try {
            flyway(empty, "db/none").migrate();
        } catch (FlywayException e) {
            throw new SchemaException("The database cannot be written: " + reason(e) + ".", e);
        }
    }

    private static Flyway flyway(DataSource database, String folder) {
        return Flyway.configure(Schema.class.getClassLoader())
                .dataSource(database)
                .locations("classpath:" + folder)
                .validateMigrationNaming(true)
                .load();
    }
}
