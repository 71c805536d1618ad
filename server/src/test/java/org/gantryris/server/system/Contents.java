package org.gantryris.server.system;

import java.sql.SQLException;
import java.util.Map;
import java.util.TreeMap;
import org.gantryris.server.platform.Database;

/** All that a database holds, to compare two. */
final class Contents {
    private Contents() {}
    /** Each table's rows as text, and the sequences, constraints and triggers. */
    static Map<String, String> of(Database database) throws SQLException {
        Map<String, String> contents = new TreeMap<>();
        for (String table : lines(database, "select tablename from pg_tables where schemaname = 'public'")
                .lines()
                .toList()) {
            contents.put(table, lines(database, "select * from " + table));
        }
        contents.put("(sequences)", lines(database, "select sequencename, last_value from pg_sequences"));
        contents.put(
                "(constraints)",
                lines(
                        database,
                        "select conname, pg_get_constraintdef(oid) from pg_constraint where connamespace = 'public'::regnamespace"));
        contents.put(
                "(triggers)",
                lines(database, "select tgrelid::regclass, tgname, tgenabled from pg_trigger where not tgisinternal"));
        return contents;
    }

    private static String lines(Database database, String query) throws SQLException {
        return Sql.value(
                database,
                "select coalesce(string_agg(btrim(q::text, '()'), chr(10) order by q::text), '') from (" + query
                        + ") q");
    }
}
