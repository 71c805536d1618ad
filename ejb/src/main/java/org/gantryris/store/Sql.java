package org.gantryris.store;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.PersistenceException;
import jakarta.transaction.TransactionSynchronizationRegistry;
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
    private static final Pipeline.Queued ONE_PLAN =
            new Pipeline.Queued(Fragment.of("select set_config('plan_cache_mode', 'force_generic_plan', true)"), null);

    private final DataSource database;
    private final TransactionSynchronizationRegistry transaction;

    @Inject
    public Sql(DataSource database, TransactionSynchronizationRegistry transaction) {
        this.database = database;
        this.transaction = transaction;
    }

    /** A value that binds itself. */
    interface Parameter {
        void bind(PreparedStatement statement, int index) throws SQLException;
    }

    private interface Answer<T> {
        T from(PreparedStatement executed) throws SQLException;
    }

    /** Makes a value of a row. */
    public interface Reader<T> {
        T read(Row row) throws SQLException;
    }

    public <T> List<T> list(Fragment query, Reader<T> reader) {
        return run(waiting(), query, executed -> readAll(executed.getResultSet(), reader));
    }

    /**
     * As {@link #list}, outside a transaction, for a frequent query whose best plan does not depend on its values. On a
     * table that is huge, or that swells and shrinks, PostgreSQL misjudges that, and plans the query anew every time.
     */
    public <T> List<T> listWithOnePlan(Fragment query, Reader<T> reader) {
        return run(List.of(ONE_PLAN), query, executed -> readAll(executed.getResultSet(), reader));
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
        return run(waiting(), Fragment.of(text, values), PreparedStatement::getUpdateCount);
    }

    /**
     * For a single statement that writes rows which no entity stands for. In a use case it waits in the {@link Pipeline},
     * so its failure is thrown by a later call, before the commit. Outside one it runs at once.
     */
    public void queue(Fragment statement) {
        Pipeline pipeline = Pipeline.of(transaction).orElse(null);
        if (pipeline == null) {
            run(List.of(), statement, PreparedStatement::getUpdateCount);
            return;
        }
        pipeline.add(statement, null);
        if (pipeline.isFull()) {
            send(pipeline);
        }
    }

    /** For when no statement of this class follows. */
    void send(Pipeline pipeline) {
        List<Pipeline.Queued> all = pipeline.take();
        if (!all.isEmpty()) {
            Pipeline.Queued last = all.get(all.size() - 1);
            run(all.subList(0, all.size() - 1), last.statement(), executed -> answer(last, executed));
        }
    }

    private List<Pipeline.Queued> waiting() {
        return Pipeline.of(transaction).map(Pipeline::take).orElse(List.of());
    }

    /** All in one round trip. */
    private <T> T run(List<Pipeline.Queued> ahead, Fragment last, Answer<T> answer) {
        Fragment all = ahead.isEmpty() ? last : joined(ahead, last);
        try (Connection connection = database.getConnection();
                PreparedStatement statement = connection.prepareStatement(all.text())) {
            bind(statement, all);
            statement.execute();
            for (Pipeline.Queued queued : ahead) {
                answer(queued, statement);
                statement.getMoreResults();
            }
            return answer.from(statement);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    private static Fragment joined(List<Pipeline.Queued> ahead, Fragment last) {
        List<Fragment> statements = new ArrayList<>();
        ahead.forEach(queued -> statements.add(queued.statement()));
        statements.add(last);
        return Fragment.join(";", statements);
    }

    private static List<?> answer(Pipeline.Queued queued, PreparedStatement executed) throws SQLException {
        Reader<?> reader = queued.reader();
        return reader == null ? List.of() : readAll(executed.getResultSet(), reader);
    }

    private static void bind(PreparedStatement statement, Fragment fragment) throws SQLException {
        int index = 0;
        for (Object value : fragment.values()) {
            index++;
            if (value instanceof Parameter parameter) {
                parameter.bind(statement, index);
            } else if (value instanceof Instant instant) {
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
