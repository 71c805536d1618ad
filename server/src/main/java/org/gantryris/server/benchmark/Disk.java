package org.gantryris.server.benchmark;

import java.sql.SQLException;
import java.util.List;

/** What the database takes, without its write-ahead log. */
final class Disk implements Part {
    @Override
    public String name() {
        return "disk";
    }

    @Override
    public void measure(Stage stage) throws SQLException {
        if (!stage.isLast()) {
            return;
        }
        stage.print(
                "%nOn disk: %.1f GB, of which with their indexes",
                stage.server().number("select pg_database_size(current_database())") / 1e9);
        for (String table :
                List.of("dose_report", "performed_step", "audit", "report_version", "history", "scheduled_step")) {
            stage.print(
                    "  %-26s %5.1f GB",
                    table, stage.server().number("select pg_total_relation_size('" + table + "')") / 1e9);
        }
    }
}
