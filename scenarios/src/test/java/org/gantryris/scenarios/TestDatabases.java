package org.gantryris.scenarios;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.gantryris.server.platform.DataFolder;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.EmbeddedPostgres;
import org.gantryris.server.platform.FreePorts;
import org.gantryris.server.platform.Scratch;

/** One PostgreSQL server for the JVM, as the launcher starts it. */
public final class TestDatabases {
    /** Found before PostgreSQL's own now(), so that SQL follows the tests' clock too. */
    private static final String CLOCK = """
            create schema clock;
            create table clock.present as select now() as at;
            create function clock.now() returns timestamptz language sql stable as 'select at from clock.present';
            """;

    private static Database server;

    private TestDatabases() {}

    /** An empty database, which does not wait for the disk. */
    public static synchronized Database create(String name) {
        try {
            if (server == null) {
                server = start();
            }
            execute(server, "create database " + name);
            execute(server, "alter database " + name + " set synchronous_commit = off");
            execute(server, "alter database " + name + " set search_path = public, clock, pg_catalog");
            Database created =
                    new Database(server.url().replaceFirst("gantry$", name), server.user(), server.password());
            execute(created, CLOCK);
            return created;
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public static void execute(Database database, String sql) {
        try (Connection connection = database.connect();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Database start() throws IOException, InterruptedException {
        Path folder = Scratch.create();
        DataFolder data = DataFolder.lock(folder);
        EmbeddedPostgres postgres = EmbeddedPostgres.start(
                Path.of(System.getProperty("gantry.runtime")), data, FreePorts.offset(), progress -> {});
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            postgres.close();
            Scratch.delete(folder);
        }));
        return postgres.database();
    }
}
