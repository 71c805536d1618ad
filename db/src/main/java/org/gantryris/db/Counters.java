package org.gantryris.db;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** Moves a restored database's counters past every number that the lost one can have issued since the backup. */
public final class Counters {
    /** Above what a node can do. It holds for a day, which covers a bulk import; ten a second hold for ever. */
    private static final String LEAP = """
        select (1000 * least(seconds, 86400) + 10 * seconds + 10000)::bigint
        from (select greatest(0, extract(epoch from now() - coalesce(%s, now() - interval '1 year'))) as seconds) since""";

    private Counters() {}

    /** The backup is no older than its newest audit record. A later restore of the same backup leaps further. */
    public static void leap(Connection connection) throws SQLException {
        var catalogue = new Catalogue(connection);
        String newest =
                catalogue.tables().contains("audit") ? "(select at from audit order by id desc limit 1)" : "null";
        String leap = catalogue.texts(LEAP.formatted(newest)).get(0);
        for (String counter : List.of("procedure_number", "patient_number")) {
            if (catalogue.sequences().contains(counter)) {
                catalogue.texts("select setval(?::regclass, last_value + ?::bigint) from " + counter, counter, leap);
            }
        }
    }
}
