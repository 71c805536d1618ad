package org.gantryris.db;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** What a connection's schema holds, by names that are fit for a statement. What belongs to an extension is left out. */
record Catalogue(Connection connection) {
    static final String HISTORY = "flyway_schema_history";

    List<String> tables() throws SQLException {
        return relations('r');
    }

    List<String> sequences() throws SQLException {
        return relations('S');
    }

    private List<String> relations(char kind) throws SQLException {
        return texts("""
   select quote_ident(relname) from pg_class c
   where relkind = '%s' and relnamespace = (select oid from pg_namespace where nspname = current_schema())
       and not exists (select from pg_depend where classid = c.tableoid and objid = c.oid and deptype = 'e')
   order by 1""".formatted(kind));
    }
    /** Those that take values, joined by commas. */
    String columns(String table) throws SQLException {
        return String.join(
                ",",
                texts(
                        "select quote_ident(attname) from pg_attribute where attrelid = ?::regclass and attnum > 0 and not attisdropped and attgenerated = '' order by attnum",
                        table));
    }
    /** The first column of every row. */
    List<String> texts(String query, String... values) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(query)) {
            for (int i = 0; i < values.length; i++) {
                statement.setString(i + 1, values[i]);
            }
            try (ResultSet row = statement.executeQuery()) {
                List<String> texts = new ArrayList<>();
                while (row.next()) {
                    texts.add(row.getString(1));
                }
                return texts;
            }
        }
    }
}
