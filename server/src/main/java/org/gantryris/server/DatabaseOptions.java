package org.gantryris.server;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import org.gantryris.db.Schema;
import org.gantryris.server.platform.BorrowedPostgres;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.LaunchException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a command finds the database, whether Gantry runs or not. */
final class DatabaseOptions {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The data folder, as given to gantry run. Default: gantry-data.")
    Path data = Path.of("gantry-data");

    @Option(
            names = "--db-url",
            paramLabel = "JDBC_URL",
            description = "An external database instead, with GANTRY_DB_USER and GANTRY_DB_PASSWORD.")
    @Nullable
    String dbUrl;

    @Mixin
    PostgresChoice postgres;

    interface Job {
        void run(Database database) throws SQLException, InterruptedException;
    }
    /** For a database on which Gantry has run. */
    void useExisting(Console console, Job job) throws InterruptedException {
        try {
            if (dbUrl == null && !BorrowedPostgres.exists(data)) {
                throw new LaunchException("There is no database in " + data.toAbsolutePath()
                        + "; name the data folder with --data, or an external database with --db-url.");
            }
        } catch (IOException e) {
            throw unusable(e);
        }
        use(console, database -> {
            Schema.requireKnown(database.dataSource());
            job.run(database);
        });
    }

    void use(Console console, Job job) throws InterruptedException {
        StopSignal.interruptsThisThread();
        if (dbUrl != null) {
            Database external = ExternalDatabase.of(dbUrl, System.getenv());
            ExternalDatabase.check(external, console);
            run(job, external);
            return;
        }
        try (var borrowed = BorrowedPostgres.of(
                Path.of(System.getProperty("gantry.home")), data, postgres.home, console::progress)) {
            run(job, borrowed.database());
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    private static void run(Job job, Database database) throws InterruptedException {
        try {
            job.run(database);
        } catch (SQLException e) {
            throw new LaunchException(ExternalDatabase.sentence(database, e), e);
        }
    }

    private LaunchException unusable(IOException cause) {
        return LaunchException.because("Cannot use the data folder " + data.toAbsolutePath(), cause);
    }
}
