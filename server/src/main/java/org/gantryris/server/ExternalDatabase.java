package org.gantryris.server;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Objects;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.LaunchException;

/** The database of --db-url, and what to tell the operator when it will not do. */
final class ExternalDatabase {
    private static final String SETTINGS = "select current_setting('server_encoding'), pg_is_in_recovery(),"
            + " current_setting('fsync') = 'on' and current_setting('synchronous_commit') <> 'off'";

    private ExternalDatabase() {}

    static Database of(String url, Map<String, String> environment) {
        var database = new Database(
                url,
                environment.getOrDefault("GANTRY_DB_USER", ""),
                environment.getOrDefault("GANTRY_DB_PASSWORD", ""));
        if (!database.hasValidUrl()) {
            throw new LaunchException("The database URL must have the form jdbc:postgresql://HOST:PORT/DATABASE.");
        }
        if (database.user().isEmpty()) {
            throw new LaunchException(
                    "An external database needs the environment variables GANTRY_DB_USER and" + " GANTRY_DB_PASSWORD.");
        }
        return database;
    }

    static void check(Database database, Console console) {
        try (Connection connection = database.connect();
                Statement statement = connection.createStatement();
                ResultSet settings = statement.executeQuery(SETTINGS)) {
            settings.next();
            if (!settings.getString(1).equals("UTF8")) {
                throw new LaunchException("The database " + database + " has the encoding " + settings.getString(1)
                        + ", but Gantry needs UTF8 to keep every patient's name.");
            }
            if (settings.getBoolean(2)) {
                throw new LaunchException("The database " + database + " is a read-only standby; name the primary,"
                        + " or add targetServerType=primary to a URL with several hosts.");
            }
            if (!settings.getBoolean(3)) {
                console.notice("The database has fsync or synchronous_commit off: a crash can lose messages that"
                        + " Gantry has acknowledged.");
            }
        } catch (SQLException e) {
            throw new LaunchException(sentence(database, e), e);
        }
    }

    static String sentence(Database database, SQLException failure) {
        String state = Objects.requireNonNullElse(failure.getSQLState(), "");
        if (state.equals("28P01")) {
            return "The database " + database + " refused the password of the user " + database.user()
                    + "; check GANTRY_DB_USER and GANTRY_DB_PASSWORD.";
        }

        return (state.equals("08001") ? "Cannot reach" : "Cannot use") + " the database " + database + ": "
                + reason(failure) + ".";
    }

    static String reason(SQLException failure) {
        return String.valueOf(failure.getMessage()).replaceAll("(?s)^(FATAL|ERROR):  |(\\. |\\.$|\n).*", "");
    }
}
