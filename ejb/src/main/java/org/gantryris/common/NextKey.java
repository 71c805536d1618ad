package org.gantryris.common;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.EnumSet;
import java.util.Map;
import org.hibernate.Session;
import org.hibernate.annotations.IdGeneratorType;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.generator.BeforeExecutionGenerator;
import org.hibernate.generator.EventType;
import org.hibernate.generator.EventTypeSets;
import org.jspecify.annotations.Nullable;

/**
 * A key from the sequence of the table's identity column, known before the row is inserted. None outlasts its
 * transaction, as it would in a pool: of a patient's records, the one with the higher key is the newer.
 */
@IdGeneratorType(NextKey.Generator.class)
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface NextKey {
    /** The session's property that holds the keys which were drawn ahead, by table. */
    String RESERVED = "gantry.reservedKeys";

    /** Hibernate makes it by reflection. */
    final class Generator implements BeforeExecutionGenerator {
        private static final long serialVersionUID = 1;

        /** The SQL expression that draws a key. */
        public static String drawing(String table) {
            return "nextval('" + table + "_id_seq')";
        }

        @Override
        public Object generate(
                SharedSessionContractImplementor session, Object entity, @Nullable Object current, EventType event) {
            String table = session.getEntityPersister(null, entity).getIdentifierTableName();
            Object reserved = ((Session) session).getProperties().get(RESERVED) instanceof Map<?, ?> keys
                    ? keys.remove(table)
                    : null;
            return reserved != null ? reserved : session.doReturningWork(connection -> draw(connection, table));
        }

        private static long draw(Connection connection, String table) throws SQLException {
            try (PreparedStatement statement = connection.prepareStatement("select " + drawing(table));
                    ResultSet row = statement.executeQuery()) {
                row.next();
                return row.getLong(1);
            }
        }

        @Override
        public EnumSet<EventType> getEventTypes() {
            return EventTypeSets.INSERT_ONLY;
        }
    }
}
