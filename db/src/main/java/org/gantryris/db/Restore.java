package org.gantryris.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.flywaydb.core.api.MigrationInfo;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** Fills an empty database from a backup. The backup's schema and its rows come in one transaction, so a failure leaves neither. */
public final class Restore {
    private static final String FOREIGN_KEYS =
            " from pg_constraint where contype = 'f' and connamespace = (select oid from pg_namespace where nspname = current_schema())";
    private final Connection connection;
    private final Catalogue catalogue;
    private final Consumer<String> notice;

    private Restore(Connection connection, Consumer<String> notice) {
        this.connection = connection;
        this.catalogue = new Catalogue(connection);
        this.notice = notice;
    }
    /** Returns the number of rows. The schema is then the backup's, for {@link Schema#migrate} to bring up to date. */
    public static long into(DataSource database, BackupFile backup, Consumer<String> notice)
            throws SQLException, IOException, InterruptedException {
        return into(database, backup, notice, connection -> {});
    }

    /** What must not be missing from a restore that is committed. */
    public interface LastStep {
        void run(Connection connection) throws SQLException;
    }

    public static long into(DataSource database, BackupFile backup, Consumer<String> notice, LastStep last)
            throws SQLException, IOException, InterruptedException {
        try (Connection connection = database.getConnection()) {
            var restore = new Restore(connection, notice);
            restore.requireEmpty();
            List<MigrationInfo> migrations = Schema.upTo(backup.version(), database);
            restore.requireRights();
            Schema.createHistory(database);
            connection.setAutoCommit(false);
            // A Gantry that starts meanwhile has to wait.
            restore.execute("lock table " + Catalogue.HISTORY);
            restore.requireEmpty();
            for (MigrationInfo migration : migrations) {
                restore.execute(Schema.script(migration));
            }
            long rows = restore.fill(backup);
            restore.requireSame(migrations);
            restore.execute("analyze " + String.join(",", restore.catalogue.tables()));
            last.run(connection);
            connection.commit();
            return rows;
        }
    }

    private void requireEmpty() throws SQLException {
        for (String table : catalogue.tables()) {
            if (!table.equals(Catalogue.HISTORY)
                    || !catalogue.texts("select 1 from " + table).isEmpty()) {
                throw new SchemaException(
                        "The database is not empty; restore into a new data folder, or into an external database on which Gantry has never run.");
            }
        }
    }

    private void requireRights() throws SQLException {
        if (catalogue
                .texts("select 1 where has_schema_privilege(current_schema(), 'create')")
                .isEmpty()) {
            throw new SchemaException(
                    "The database's user lacks the right CREATE on its schema; make that user the database's owner, or grant the right.");
        }
    }

    private void requireSame(List<MigrationInfo> migrations) throws SQLException {
        List<String> theirs = catalogue.texts("select version || ' ' || checksum from " + Catalogue.HISTORY
                + " where version is not null order by installed_rank");
        if (!theirs.equals(migrations.stream()
                .map(each -> each.getVersion() + " " + each.getChecksum())
                .toList())) {
            throw new SchemaException(
                    "The backup was made by a build of Gantry with other migrations; restore it with that build.");
        }
    }

    private long fill(BackupFile backup) throws SQLException, IOException, InterruptedException {
        List<String> tables = catalogue.tables();
        // The tables come in no useful order; making a key again checks every row.
        List<String> keys = catalogue.texts(
                "select format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))"
                        + FOREIGN_KEYS);
        execute(String.join(
                ";",
                catalogue.texts("select format('alter table %s drop constraint %I', conrelid::regclass, conname)"
                        + FOREIGN_KEYS)));
        // Migrations seed rows, and some triggers forbid every delete.
        for (String table : tables) {
            execute("alter table %s disable trigger user; delete from %s".formatted(table, table));
        }
        long rows;
        try (BufferedReader lines = backup.content()) {
            rows = read(lines);
        }
        for (String table : tables) {
            execute("alter table " + table + " enable trigger user");
        }
        execute(String.join(";", keys));
        return rows;
    }

    private long read(BufferedReader lines) throws SQLException, IOException, InterruptedException {
        Set<String> missing = new TreeSet<>(catalogue.tables());
        missing.addAll(catalogue.sequences());
        long rows = 0;
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            String[] words = line.split("\t", -1);
            boolean isTable = words.length == 3 && words[0].equals("table");
            if (!isTable && !(words.length == 4 && words[0].equals("sequence"))) {
                throw new SchemaException(
                        "The backup holds a line that is neither a table nor a sequence; nothing was restored.");
            }
            if (!missing.remove(words[1])) {
                notice.accept("Left out the " + words[0] + " " + words[1] + ", which is not Gantry's");
                if (isTable) {
                    skipRows(lines);
                }
            } else if (isTable) {
                rows += copy(words[1], words[2], lines);
            } else {
                catalogue.texts("select setval(?::regclass, ?::bigint, ?::boolean)", words[1], words[2], words[3]);
            }
        }
        if (!missing.isEmpty()) {
            throw new SchemaException("The backup lacks " + String.join(", ", missing) + "; nothing was restored.");
        }
        return rows;
    }

    private long copy(String table, String columns, BufferedReader lines)
            throws SQLException, IOException, InterruptedException {
        String ours = catalogue.columns(table);
        if (!columns.equals(ours)) {
            throw new SchemaException(
                    "The backup's table " + table + " has other columns than Gantry's; nothing was restored.");
        }
        CopyIn copy = connection
                .unwrap(PGConnection.class)
                .getCopyAPI()
                .copyIn("copy " + table + " (" + ours + ") from stdin");
        for (String row = nextRow(lines); row != null; row = nextRow(lines)) {
            byte[] bytes = (row + "\n").getBytes(UTF_8);
            copy.writeToCopy(bytes, 0, bytes.length);
        }
        return copy.endCopy();
    }

    private static void skipRows(BufferedReader lines) throws IOException, InterruptedException {
        String row;
        do {
            row = nextRow(lines);
        } while (row != null);
    }

    private static @Nullable String nextRow(BufferedReader lines) throws IOException, InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        String row = lines.readLine();
        if (row == null) {
            throw new EOFException("it ends within a table");
        }
        return row.equals(Backup.END_OF_ROWS) ? null : row;
    }

    private void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.setEscapeProcessing(false);
            statement.execute(sql);
        }
    }
}
