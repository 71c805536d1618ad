package org.gantryris.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.zip.GZIPOutputStream;
import javax.sql.DataSource;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyOut;

/**
 * Writes one snapshot of a database, which may be in use, as lines of text under gzip. After the heading come "schema VERSION", then for each table "table NAME COLUMNS" with its rows as COPY gives them and {@link #END_OF_ROWS}, then "sequence NAME VALUE CALLED". Tabs part the words.
 */
public final class Backup {
    static final String HEADING = "Gantry backup, format 1";
    static final String END_OF_ROWS = "\\.";

    private Backup() {}
    /** Closes the stream, and returns the number of rows. */
    public static long write(DataSource database, OutputStream file)
            throws SQLException, IOException, InterruptedException {
        try (Connection connection = database.getConnection();
                OutputStream out = new BufferedOutputStream(new GZIPOutputStream(file, 1 << 16), 1 << 16)) {
            connection.setAutoCommit(false);
            connection.setReadOnly(true);
            connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
            var catalogue = new Catalogue(connection);
            line(out, HEADING);
            line(
                    out,
                    "schema",
                    catalogue
                            .texts("select version from " + Catalogue.HISTORY
                                    + " where version is not null order by installed_rank desc")
                            .get(0));
            long rows = 0;
            for (String table : catalogue.tables()) {
                String columns = catalogue.columns(table);
                line(out, "table", table, columns);
                rows += copy(
                        connection
                                .unwrap(PGConnection.class)
                                .getCopyAPI()
                                .copyOut("copy " + table + " (" + columns + ") to stdout"),
                        out);
                line(out, END_OF_ROWS);
            }
            // Sequences are outside the snapshot. Read after it, none is behind a number that its rows hold.
            for (String sequence : catalogue.sequences()) {
                line(
                        out,
                        "sequence",
                        sequence,
                        catalogue
                                .texts("select last_value || chr(9) || is_called from " + sequence)
                                .get(0));
            }
            return rows;
        }
    }

    private static long copy(CopyOut rows, OutputStream out) throws SQLException, IOException, InterruptedException {
        for (byte[] row = rows.readFromCopy(); row != null; row = rows.readFromCopy()) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            out.write(row);
        }
        return rows.getHandledRowCount();
    }

    private static void line(OutputStream out, String... words) throws IOException {
        out.write((String.join("\t", words) + "\n").getBytes(UTF_8));
    }
}
