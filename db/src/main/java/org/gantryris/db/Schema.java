package org.gantryris.db;

import java.util.Arrays;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationState;

/** Brings a database to the schema of this release. Several nodes may do so at once: Flyway takes a lock. */
public final class Schema {
    private Schema() {}

    /**
     * Applies the migrations that the database lacks, and returns how many those were.
     *
     * @throws SchemaException if the database cannot be brought to this release's schema
     */
    public static int migrate(DataSource database) {
        try {
            Flyway flyway = Flyway.configure(Schema.class.getClassLoader())
                    .dataSource(database)
                    .locations("classpath:db/migration")
                    .validateMigrationNaming(true)
                    .load();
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
}
