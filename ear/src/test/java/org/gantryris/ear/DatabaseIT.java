package org.gantryris.ear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import jakarta.annotation.Resource;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceUnit;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.junit.jupiter.api.Test;
import org.postgresql.PGConnection;

class DatabaseIT extends InContainer {
    @Resource(lookup = "java:jboss/datasources/Gantry")
    DataSource dataSource;

    @PersistenceUnit
    EntityManagerFactory entities;

    @Test
    void entitiesMatchTheMigratedSchema() {
        assertThat(entities.getMetamodel().getEntities()).isNotEmpty();
        assertThatNoException()
                .isThrownBy(entities.unwrap(SessionFactory.class).getSchemaManager()::validateMappedObjects);
    }

    @Test
    void pooledConnectionsCommitDurably() throws SQLException {
        assertThat(setting("fsync")).isEqualTo("on");
        assertThat(setting("synchronous_commit")).isEqualTo("on");
        assertThat(setting("full_page_writes")).isEqualTo("on");
    }

    @Test
    void theDriversOwnInterfaceIsInReach() throws SQLException {
        try (Connection connection = dataSource.getConnection()) {
            assertThat(connection.unwrap(PGConnection.class).getParameterStatus("server_encoding"))
                    .isEqualTo("UTF8");
        }
    }

    private String setting(String name) throws SQLException {
        try (Connection connection = dataSource.getConnection();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("show " + name)) {
            row.next();
            return row.getString(1);
        }
    }
}
