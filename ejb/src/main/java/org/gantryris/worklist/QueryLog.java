package org.gantryris.worklist;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.logging.Logger;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.gantryris.common.Refusal;
import org.gantryris.store.Failures;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;

/** Each caller's recent queries, for telling why a patient is not on a scanner. */
@ApplicationScoped
public class QueryLog {
    public static final int KEPT_PER_CALLER = 50;

    private static final int MOST_UNWRITTEN = 500;
    private static final int MOST_UNWRITTEN_BYTES = 1 << 20;

    private final Sql sql;
    private final Clock clock;
    private final Queue<Query> unwritten = new ConcurrentLinkedQueue<>();
    private final AtomicInteger unwrittenBytes = new AtomicInteger();

    @Inject
    public QueryLog(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    /** The identifier is the whole query, in the form that its adapter reads. */
    public record Query(
            long id,
            Instant at,
            String caller,
            String patientId,
            String summary,
            ByteBuffer identifier,
            int matches,
            String failure)
            implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            mentions.patientId(patientId);
        }
    }

    /** Neither waits for the database nor fails: the record only serves fault finding. */
    public void record(
            String caller, String patientId, String summary, byte[] identifier, int matches, String failure) {
        unwritten.add(new Query(
                0, clock.instant(), caller, patientId, summary, ByteBuffer.wrap(identifier), matches, failure));
        // Each counts as at least its share of the rows, so that one limit bounds both.
        if (unwrittenBytes.addAndGet(Math.max(identifier.length, MOST_UNWRITTEN_BYTES / MOST_UNWRITTEN))
                > MOST_UNWRITTEN_BYTES) {
            write();
        }
    }

    /** Stores what this node has noted. Never throws. */
    public synchronized void write() {
        unwrittenBytes.set(0);
        List<Query> rows = new ArrayList<>();
        for (Query row = unwritten.poll(); row != null; row = unwritten.poll()) {
            rows.add(row);
        }
        if (rows.isEmpty()) {
            return;
        }
        try {
            sql.update(
                    """
      insert into worklist_query (at, caller, patient_id, summary, failure, identifier, matches)
      select * from unnest(?::timestamptz[], ?::text[], ?::text[], ?::text[], ?::text[], ?::bytea[], ?::integer[])
      where set_config('synchronous_commit', 'off', true) is not null""",
                    texts(rows, row -> row.at().toString()),
                    texts(rows, Query::caller),
                    texts(rows, Query::patientId),
                    texts(rows, Query::summary),
                    texts(rows, Query::failure),
                    rows.stream().map(row -> row.identifier().array()).toArray(byte[][]::new),
                    rows.stream().mapToInt(Query::matches).toArray());
        } catch (jakarta.persistence.PersistenceException e) {
            Failures.log(Logger.getLogger(QueryLog.class.getName()), "Noting worklist queries", e);
        }
    }

    private static String[] texts(List<Query> rows, Function<Query, String> column) {
        return rows.stream()
                .map(row -> column.apply(row).replace('\0', '\uFFFD'))
                .toArray(String[]::new);
    }

    /** Newest first. */
    @Needs(Permission.WATCH_INTERFACES)
    public List<Query> recent(String caller) {
        write();
        return sql.list(
                Fragment.of(
                        "select * from worklist_query where caller = ? order by id desc limit ?",
                        caller,
                        KEPT_PER_CALLER),
                QueryLog::read);
    }

    @Needs(Permission.WATCH_INTERFACES)
    public Query get(long id) {
        return sql.first(Fragment.of("select * from worklist_query where id = ?", id), QueryLog::read)
                .orElseThrow(() -> Refusal.unknown("unknown-query", "query %s", id));
    }

    public void forgetOld() {
        write();
        sql.update("""
                delete from worklist_query where id in (
                    select id from (select id, at, row_number() over (partition by caller order by id desc) as age from worklist_query) q
                    where age > ? or at < now() - interval '30 days')""", KEPT_PER_CALLER);
    }

    private static Query read(Row row) throws SQLException {
        return new Query(
                row.number("id"),
                row.instant("at"),
                row.text("caller"),
                row.text("patient_id"),
                row.text("summary"),
                ByteBuffer.wrap(row.bytes("identifier")),
                (int) row.number("matches"),
                row.text("failure"));
    }
}
