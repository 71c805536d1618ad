package org.gantryris.server;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.gantryris.server.platform.LaunchException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code gantry backup}: one snapshot, whether Gantry runs or not. */
@Command(
        name = "backup",
        description = "Write the whole database to a file, whether Gantry runs or not.",
        sortOptions = false)
final class BackupCommand implements Callable<Integer> {
    @Mixin
    DatabaseOptions source;

    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            description = "A new file. It will hold patient data, encrypted only if GANTRY_BACKUP_PASSPHRASE is set.")
    Path file = Path.of("");

    @Override
    public Integer call() throws InterruptedException {
        if (Files.exists(file)) {
            throw new LaunchException(file + " exists already; choose another name for the backup.");
        }
        var console = new Console(spec.commandLine().getOut());
        source.useExisting(
                console,
                database -> console.say("Wrote " + new BackupFiles().writeAudited(database, file, console) + " rows to "
                        + file + (new BackupFiles().passphrase().isSet() ? ", encrypted." : ".")));
        return ExitCode.OK;
    }
}
