package org.gantryris.scenarios.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.gantryris.db.Schema;
import org.gantryris.scenarios.TestDatabases;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A start leaves Flyway out only if it would neither change nor refuse anything. */
class SchemaTest {
    private static DataSource database;

    @BeforeAll
    static void migrate() throws SQLException {
        database = TestDatabases.create("history").dataSource();
        assertThat(Schema.migrate(database)).isPositive();
        execute("create table true_history as table flyway_schema_history");
    }

    @AfterEach
    void mend() throws SQLException {
        execute("delete from flyway_schema_history; insert into flyway_schema_history table true_history");
    }

    private static void execute(String sql) throws SQLException {
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    @Test
    void aCompleteSchemaTakesOneLook() {
        List<String> calls = new ArrayList<>();
        DataSource watched = (DataSource) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {DataSource.class}, (proxy, method, arguments) -> {
                    calls.add(method.getName());
                    return method.invoke(database, arguments);
                });

        assertThat(Schema.migrate(watched)).isZero();
        assertThat(calls).containsExactly("getConnection");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        update flyway_schema_history set checksum = 1 where installed_rank = 3   | checksum mismatch
        update flyway_schema_history set success = false where installed_rank = 3 | failed migration
        delete from flyway_schema_history where installed_rank = 3               | not applied
        insert into flyway_schema_history select 999, 999, description, type, 999, 1, installed_by, now(), 1, true from true_history limit 1 | newer release
        """)
    void anyOtherHistoryIsRefused(String change, String cause) throws SQLException {
        execute(change);

        assertThatThrownBy(() -> Schema.migrate(database)).hasMessageContaining(cause);
    }
}
