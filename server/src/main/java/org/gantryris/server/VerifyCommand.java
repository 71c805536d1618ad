package org.gantryris.server;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.gantryris.db.BackupFile;
import org.gantryris.db.Schema;
import org.gantryris.server.platform.DataFolder;
import org.gantryris.server.platform.EmbeddedPostgres;
import org.gantryris.server.platform.Folders;
import org.gantryris.server.platform.LaunchException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code gantry verify}: only a restore shows that a backup can be restored. */
@Command(
        name = "verify",
        description = "Restore a backup into a database that is then thrown away.",
        sortOptions = false)
final class VerifyCommand implements Callable<Integer> {
    private static final String PREFIX = "gantry-verify-";

    @Option(
            names = "--scratch",
            paramLabel = "DIR",
            description = "Where that database lives meanwhile, unencrypted. Default: the system's temporary folder.")
    Path scratch = Path.of(System.getProperty("java.io.tmpdir"));

    @Mixin
    PostgresChoice postgres;

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "The backup.")
    Path file = Path.of("");

    @Override
    public Integer call() throws InterruptedException {
        var console = new Console(spec.commandLine().getOut());
        var files = new BackupFiles();
        BackupFile backup = files.open(file);
        var trial = new DatabaseOptions();
        trial.postgres = postgres;
        try {
            removeLeftovers(console);
            trial.data = Files.createTempDirectory(scratch, PREFIX);
            try {
                trial.use(console, database -> {
                    long rows = files.restore(backup, database, console, connection -> {});
                    Schema.migrate(database.dataSource());
                    console.say(file + " is sound: its " + rows + " rows restore into this release.");
                });
            } finally {
                Folders.delete(trial.data);
            }
        } catch (IOException e) {
            throw LaunchException.because("Cannot use the folder " + scratch, e);
        }
        return ExitCode.OK;
    }

    /** A run that was killed leaves an unencrypted database, and its server. */
    private void removeLeftovers(Console console) throws IOException {
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(scratch, PREFIX + "*")) {
            for (Path folder : folders) {
                if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
                        && Files.exists(folder.resolve("postgresql/cluster"))) {
                    try (DataFolder left = DataFolder.lock(folder)) {
                        EmbeddedPostgres.stopAll(left);
                        Folders.delete(folder);
                        console.progress("Removed " + folder + ", which an earlier run left behind");
                    } catch (LaunchException inUse) {
                        console.progress("Left " + folder + ", which is another run's");
                    }
                }
            }
        }
    }
}
