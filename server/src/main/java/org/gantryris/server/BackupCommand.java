package org.gantryris.server;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import org.gantryris.db.Backup;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.Folders;
import org.gantryris.server.platform.LaunchException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code gantry backup}: the file gets its name only once it is whole and on the disk. */
@Command(
        name = "backup",
        description = "Write the whole database to a file, whether Gantry runs or not.",
        sortOptions = false)
final class BackupCommand implements Callable<Integer> {
    @Mixin
    DatabaseOptions source;

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "A new file. It will hold patient data, and is not encrypted.")
    Path file = Path.of("");

    @Override
    public Integer call() throws InterruptedException {
        if (Files.exists(file)) {
            throw new LaunchException(file + " exists already; choose another name for the backup.");
        }
        var console = new Console(spec.commandLine().getOut());
        source.useExisting(console, database -> {
            try {
                console.say("Wrote " + write(database) + " rows to " + file + ".");
            } catch (IOException e) {
                throw LaunchException.because("Cannot write the backup " + file, e);
            }
        });
        return ExitCode.OK;
    }

    private long write(Database database) throws IOException, SQLException, InterruptedException {
        Path target = file.toAbsolutePath();
        Path draft = Files.createTempFile(requireNonNull(target.getParent()).toRealPath(), ".gantry-backup-", ".part");
        try (OutputStream out = Files.newOutputStream(draft)) {
            long rows = Backup.write(database.dataSource(), out);
            Folders.publish(draft, target);
            return rows;
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
