package org.gantryris.ear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.annotation.Resource;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceUnit;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.UserTransaction;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;
import org.gantryris.access.CurrentUser;
import org.gantryris.common.Refusal;
import org.hibernate.SessionFactory;
import org.junit.jupiter.api.Test;
import org.postgresql.PGConnection;

class DatabaseIT extends InContainer {
    @Resource(lookup = "java:jboss/datasources/Gantry")
    DataSource dataSource;

    @PersistenceUnit
    EntityManagerFactory entities;

    @Resource(lookup = "java:jboss/UserTransaction")
    UserTransaction transaction;

    @Inject
    FrontDesk desk;

    @Test
    void anOrderThatIsEnteredIsOnTheWorklist() {
        try (CurrentUser.Turn turn = desk.open()) {
            desk.order(desk.register("ENTERED1"), "CTHEAD");

            assertThat(desk.onWorklist("ENTERED1")).containsExactly("Head CT");
        }
    }

    @Test
    void aRefusalRollsBackAllOfItsTransaction() throws Exception {
        try (CurrentUser.Turn turn = desk.open()) {
            transaction.begin();
            try {
                long patient = desk.register("REFUSED1");
                desk.order(patient, "CTHEAD");
                assertThat(desk.onWorklist("REFUSED1"))
                        .as("plain SQL shares the transaction")
                        .hasSize(1);

                assertThatThrownBy(() -> desk.order(patient, "NOSUCH")).isInstanceOf(Refusal.class);
                assertThatThrownBy(transaction::commit).isInstanceOf(RollbackException.class);
            } finally {
                if (transaction.getStatus() != Status.STATUS_NO_TRANSACTION) {
                    transaction.rollback();
                }
            }

            assertThat(desk.knows("REFUSED1")).isFalse();
            assertThat(desk.onWorklist("REFUSED1")).isEmpty();
        }
    }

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
