package org.gantryris.server;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.gantryris.atna.AuditQueue;
import org.gantryris.audit.Action;
import org.gantryris.server.platform.Database;

/** Audits what a command does past the server. */
final class CommandAudit {
    private CommandAudit() {}

    /** A database of an older release gets an action that this release knows. */
    static void record(Database database, Action action, String actor, String detail) throws SQLException {
        try (Connection connection = database.connect();
                PreparedStatement schema = connection.prepareStatement(
                        "select to_regclass('audit') is not null, to_regclass('uncut_details') is not null");
                ResultSet has = schema.executeQuery()) {
            if (!has.next() || !has.getBoolean(1)) {
                return;
            }
            try (PreparedStatement insert = connection.prepareStatement(
                    "with a as (insert into audit (action, actor, address, detail) values (?, ?, '', ?) returning *) "
                            + AuditQueue.INSERT)) {
                insert.setString(1, (has.getBoolean(2) ? action : Action.QUERIED).name());
                insert.setString(2, actor);
                insert.setString(3, detail + ", as " + System.getProperty("user.name"));
                insert.executeUpdate();
            }
        }
    }
}
