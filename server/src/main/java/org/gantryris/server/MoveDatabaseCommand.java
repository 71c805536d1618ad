package org.gantryris.server;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.gantryris.db.Fingerprints;
import org.gantryris.db.Schema;
import org.gantryris.server.platform.BorrowedPostgres;
import org.gantryris.server.platform.ClusterSwap;
import org.gantryris.server.platform.DataFolder;
import org.gantryris.server.platform.EmbeddedPostgres;
import org.gantryris.server.platform.Folders;
import org.gantryris.server.platform.LaunchException;
import org.gantryris.server.platform.WildFly;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code gantry move-database}: by a backup and its restore, which needs no program but the two servers. */
@Command(
        name = "move-database",
        description = "Move a data folder to another major version of PostgreSQL. Gantry must be stopped.",
        sortOptions = false)
final class MoveDatabaseCommand implements Callable<Integer> {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The data folder, as given to gantry run. Default: gantry-data.")
    Path folder = Path.of("gantry-data");

    @Option(
            names = "--to",
            paramLabel = "DIR",
            required = true,
            description = "The new PostgreSQL: the folder that holds its bin/postgres, or the word bundled.")
    String to = "";

    @Mixin
    PostgresChoice from;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws InterruptedException {
        var console = new Console(spec.commandLine().getOut());
        StopSignal.interruptsThisThread();
        try {
            if (!BorrowedPostgres.exists(folder)) {
                throw new LaunchException(
                        "There is no database in " + folder.toAbsolutePath() + "; name the data folder with --data.");
            }
            try (DataFolder data = DataFolder.lock(folder)) {
                WildFly.stopAll(data);
                EmbeddedPostgres.stopAll(data);
                console.say("Moved, and every table compared. The old cluster stays in " + move(data, console)
                        + " until you delete it.");
            }
        } catch (IOException e) {
            throw LaunchException.because("Cannot move the database in " + folder.toAbsolutePath(), e);
        } catch (SQLException e) {
            throw new LaunchException("The database stays as it was: " + ExternalDatabase.reason(e) + ".", e);
        }
        return ExitCode.OK;
    }

    private Path move(DataFolder data, Console console) throws IOException, SQLException, InterruptedException {
        Path work = data.root().resolve("moving");
        try (DataFolder left = DataFolder.lock(work)) {
            EmbeddedPostgres.stopAll(left);
        }
        Folders.delete(work);
        try (DataFolder target = DataFolder.lock(work)) {
            copy(data, target, console);
            return ClusterSwap.replace(data, target);
        } finally {
            Folders.delete(work);
        }
    }

    private void copy(DataFolder data, DataFolder target, Console console)
            throws IOException, SQLException, InterruptedException {
        Path home = Path.of(System.getProperty("gantry.home"));
        try (var old = EmbeddedPostgres.startAside(home, data, from.home, console::progress);
                var fresh = EmbeddedPostgres.startAside(home, target, to, console::progress)) {
            Schema.requireKnown(old.database().dataSource());
            var files = new BackupFiles();
            Path file = target.root().resolve("backup");
            console.progress("Copying " + files.write(old.database(), file) + " rows");
            files.restore(files.open(file), fresh.database(), console, connection -> {});
            Map<String, String> differing =
                    new TreeMap<>(Fingerprints.of(old.database().dataSource()));
            differing
                    .entrySet()
                    .removeAll(Fingerprints.of(fresh.database().dataSource()).entrySet());
            if (!differing.isEmpty()) {
                throw new LaunchException("The copy differs in " + String.join(", ", differing.keySet())
                        + ", so the database stays as it was.");
            }
        }
    }
}
