package org.gantryris.worklist;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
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

    private final Sql sql;

    @Inject
    public QueryLog(Sql sql) {
        this.sql = sql;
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

    /** Neither waits for the disk nor fails: the record only serves fault finding. */
    public void record(
            String caller, String patientId, String summary, byte[] identifier, int matches, String failure) {
        try {
            sql.update("""
                insert into worklist_query (caller, patient_id, summary, identifier, matches, failure)
                select ?, ?, ?, ?, ?, ? where set_config('synchronous_commit', 'off', true) is not null""", caller, patientId, summary, identifier, matches, failure);
        } catch (jakarta.persistence.PersistenceException e) {
            Failures.log(Logger.getLogger(QueryLog.class.getName()), "Noting a worklist query", e);
        }
    }

    /** Newest first. */
    @Needs(Permission.WATCH_INTERFACES)
    public List<Query> recent(String caller) {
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
