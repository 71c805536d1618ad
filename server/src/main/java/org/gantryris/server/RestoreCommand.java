package org.gantryris.server;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.gantryris.db.BackupFile;
import org.gantryris.db.Restore;
import org.gantryris.db.Schema;
import org.gantryris.server.platform.LaunchException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code gantry restore}: checks the whole file before it touches a database. */
@Command(
        name = "restore",
        description = "Fill a new data folder, or an empty external database, from a backup.",
        sortOptions = false)
final class RestoreCommand implements Callable<Integer> {
    @Mixin
    DatabaseOptions target;

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "What gantry backup wrote, with this release or an older one.")
    Path file = Path.of("");

    @Override
    public Integer call() throws InterruptedException {
        var console = new Console(spec.commandLine().getOut());
        BackupFile backup = check();
        target.use(console, database -> {
            try {
                console.say("Restored "
                        + Restore.into(database.dataSource(), backup, text -> console.progress(Console.printable(text)))
                        + " rows from " + file + ".");
            } catch (IOException e) {
                throw unreadable(e);
            }
            if (Schema.migrate(database.dataSource()) > 0) {
                console.say("Brought the schema up to this release.");
            }
        });
        return ExitCode.OK;
    }

    private BackupFile check() {
        try {
            return BackupFile.check(file);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private LaunchException unreadable(IOException cause) {
        return LaunchException.because("Cannot read the backup " + file, cause);
    }
}
