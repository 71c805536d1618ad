package org.gantryris.store;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.PersistenceException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Runs plain SQL: in the caller's transaction if there is one, else as a statement of its own. It does not see changes
 * to entities that have not been flushed.
 */
@ApplicationScoped
public class Sql {
    private final DataSource database;

    @Inject
    public Sql(DataSource database) {
        this.database = database;
    }

    /** Makes a value of a row. */
    public interface Reader<T> {
        T read(Row row) throws SQLException;
    }

    public <T> List<T> list(Fragment query, Reader<T> reader) {
        try (Connection connection = database.getConnection();
                PreparedStatement statement = connection.prepareStatement(query.text())) {
            bind(statement, query);
            return readAll(statement.executeQuery(), reader);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /**
     * As {@link #list}, outside a transaction, for a frequent query on a table that swells and shrinks. PostgreSQL compares
     * the costs of plans for different sizes of it, and then plans the query anew every time.
     */
    public <T> List<T> listWithOnePlan(Fragment query, Reader<T> reader) {
        try (Connection connection = database.getConnection();
                PreparedStatement statement = connection.prepareStatement(
                        "select set_config('plan_cache_mode', 'force_generic_plan', true); " + query.text())) {
            bind(statement, query);
            statement.execute();
            statement.getMoreResults();
            return readAll(statement.getResultSet(), reader);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    private static <T> List<T> readAll(ResultSet result, Reader<T> reader) throws SQLException {
        try (result) {
            List<T> values = new ArrayList<>();
            Row row = new Row(result);
            while (result.next()) {
                values.add(reader.read(row));
            }
            return values;
        }
    }

    public <T> Optional<T> first(Fragment query, Reader<T> reader) {
        return list(query, reader).stream().findFirst();
    }

    /** The first column of every row. */
    public List<Long> numbers(String query, @Nullable Object... values) {
        return list(Fragment.of(query, values), row -> row.result().getLong(1));
    }

    /** The first column of a query that gives exactly one row. */
    public long number(String query, @Nullable Object... values) {
        return numbers(query, values).get(0);
    }

    /** Returns the number of rows changed. */
    public int update(String text, @Nullable Object... values) {
        Fragment update = Fragment.of(text, values);
        try (Connection connection = database.getConnection();
                PreparedStatement statement = connection.prepareStatement(text)) {
            bind(statement, update);
            return statement.executeUpdate();
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** One statement or several, whose results are of no interest. */
    void execute(Fragment statements) {
        try (Connection connection = database.getConnection();
                PreparedStatement statement = connection.prepareStatement(statements.text())) {
            bind(statement, statements);
            statement.execute();
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    private static void bind(PreparedStatement statement, Fragment fragment) throws SQLException {
        int index = 0;
        for (Object value : fragment.values()) {
            index++;
            if (value instanceof Instant instant) {
                statement.setObject(index, instant.atOffset(ZoneOffset.UTC));
            } else if (value instanceof Enum<?> constant) {
                statement.setString(index, constant.name());
            } else if (value instanceof String text) {
                // PostgreSQL's text cannot hold NUL.
                statement.setString(index, text.replace('\0', '\uFFFD'));
            } else {
                statement.setObject(index, value);
            }
        }
    }

    private static PersistenceException failure(SQLException cause) {
        return new PersistenceException("SQL state " + cause.getSQLState(), cause);
    }
}
