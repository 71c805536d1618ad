package org.gantryris.server;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.gantryris.audit.Action;
import org.gantryris.db.BackupFile;
import org.gantryris.db.Counters;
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

    @Mixin
    QueueHold hold;

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "What gantry backup wrote, with this release or an older one.")
    Path file = Path.of("");

    @Override
    public Integer call() throws InterruptedException {
        var console = new Console(spec.commandLine().getOut());
        if (target.dbUrl == null && BackupSchedule.usesFolder(target.data)) {
            throw new LaunchException(target.data + " holds backups; name a new folder with --data.");
        }
        var files = new BackupFiles();
        BackupFile backup = files.open(file);
        target.use(console, database -> {
            long rows = files.restore(backup, database, console, Counters::leap);
            console.say("Restored " + rows + " rows from " + file + ".");
            if (Schema.migrate(database.dataSource()) > 0) {
                console.say("Brought the schema up to this release.");
            }
            hold.apply(database);
            QueueHold.report(database, console);
            CommandAudit.record(
                    database,
                    Action.RESTORED,
                    "gantry restore",
                    rows + " rows from " + file.toAbsolutePath() + (hold.wanted ? ", queues held" : ""));
            console.say("""
        Accession numbers and patient IDs go on past any that were issued since the backup. Before staff begin:
          - Have the HIS send again what it has sent since the backup.
          - Enter again the bookings, arrivals and reports that were made in Gantry since.
          - Check the exams that were performed since: scanners do not repeat their MPPS.
          - Disable again the users, and revoke again the tokens, that were withdrawn since.""");
        });
        return ExitCode.OK;
    }
}
