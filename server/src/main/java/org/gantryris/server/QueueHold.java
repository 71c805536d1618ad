package org.gantryris.server;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.gantryris.server.platform.Database;
import picocli.CommandLine.Option;

/** Keeps a database's messages from leaving until a user releases them. */
final class QueueHold {
    @Option(
            names = "--hold-queues",
            arity = "0",
            fallbackValue = "true",
            description = "Send nothing to anybody until the queues are released under Interfaces, Queues.")
    boolean wanted;

    /** The schema must be this release's. */
    void apply(Database database) throws SQLException {
        if (wanted) {
            try (Connection connection = database.connect();
                    Statement statement = connection.createStatement()) {
                statement.execute("update site set queues_held = true");
            }
        }
    }

    static void report(Database database, Console console) throws SQLException {
        try (Connection connection = database.connect();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("""
                    select queues_held, coalesce((select string_agg(line, ', ') from (
                        select count(*) || ' for ' || destination || ' (' || protocol || ')' as line
                        from outbox group by destination, protocol order by destination) q), 'none') from site""")) {
            row.next();
            console.say("Queued messages: " + Console.printable(row.getString(2)) + ".");
            console.say(
                    row.getBoolean(1)
                            ? "The queues are held: nothing is sent until they are released under Interfaces, Queues."
                            : "They and all later ones go out once Gantry runs; for a drill, give gantry run --hold-queues.");
        }
    }

    static boolean stands(Database database) throws SQLException {
        try (Connection connection = database.connect();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("select 1 from site where queues_held")) {
            return row.next();
        }
    }
}
