package org.gantryris.server;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.gantryris.audit.Action;
import org.gantryris.audit.AuditLog;
import org.gantryris.db.Backup;
import org.gantryris.db.BackupFile;
import org.gantryris.db.Restore;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.Folders;
import org.gantryris.server.platform.LaunchException;

/** Writes and opens backups. A file gets its name only once it is whole and on the disk. */
record BackupFiles(Passphrase passphrase) {
    static final String DRAFT = ".gantry-backup-";

    BackupFiles() {
        this(new Passphrase(System.getenv()));
    }

    /** Returns the number of rows. */
    long write(Database database, Path file) throws SQLException, InterruptedException {
        try {
            Path target = file.toAbsolutePath();
            Path draft = Files.createTempFile(requireNonNull(target.getParent()).toRealPath(), DRAFT, ".part");
            try (OutputStream out = Files.newOutputStream(draft)) {
                long rows = Backup.write(database.dataSource(), passphrase.encrypt(out));
                Folders.publish(draft, target);
                return rows;
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw LaunchException.because("Cannot write the backup " + file, e);
        }
    }

    /** As {@link #write}, with its audit record. A database that cannot take one, as on a full disk, is backed up all the more. */
    long writeAudited(Database database, Path file, Console console) throws SQLException, InterruptedException {
        long rows = write(database, file);
        try {
            CommandAudit.record(
                    database,
                    Action.BACKED_UP,
                    AuditLog.BACKUP,
                    rows + " rows to " + file.toAbsolutePath() + (passphrase.isSet() ? ", encrypted" : ""));
        } catch (SQLException e) {
            console.notice("The backup is whole, but not in the audit. " + ExternalDatabase.sentence(database, e));
        }
        return rows;
    }

    /** Reads all of it. */
    BackupFile open(Path file) {
        try {
            return BackupFile.check(file, passphrase::decrypt);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** Returns the number of rows. */
    long restore(BackupFile backup, Database empty, Console console, Restore.LastStep last)
            throws SQLException, InterruptedException {
        try {
            return Restore.into(empty.dataSource(), backup, text -> console.progress(Console.printable(text)), last);
        } catch (IOException e) {
            throw unreadable(backup.path(), e);
        }
    }

    private static LaunchException unreadable(Path file, IOException cause) {
        return LaunchException.because("Cannot read the backup " + file, cause);
    }
}
