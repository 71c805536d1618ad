package org.gantryris.db;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.TreeMap;
import javax.sql.DataSource;

/** Tells whether two databases hold the same, without holding either. */
public final class Fingerprints {
    private Fingerprints() {}

    /** For each table its count and a sum over its rows' digests, and for each sequence its value. */
    public static Map<String, String> of(DataSource database) throws SQLException {
        try (Connection connection = database.getConnection()) {
            var catalogue = new Catalogue(connection);
            Map<String, String> prints = new TreeMap<>();
            for (String table : catalogue.tables()) {
                prints.put(
                        table,
                        catalogue
                                .texts(
                                        "select concat(count(*), ' ', sum(('x' || left(md5(r::text), 15))::bit(60)::bigint)) from "
                                                + table + " r")
                                .get(0));
            }
            for (String sequence : catalogue.sequences()) {
                prints.put(
                        sequence,
                        catalogue
                                .texts("select concat(last_value, ' ', is_called) from " + sequence)
                                .get(0));
            }
            return prints;
        }
    }
}
