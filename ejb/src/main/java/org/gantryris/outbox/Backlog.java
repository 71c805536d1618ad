package org.gantryris.outbox;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** The delivering side's statements. None holds a lock while a destination is waited for. */
@ApplicationScoped
public class Backlog {
    /** Of the message o. The last part is for an exam that has changed patients: what its former patient still has waiting goes first. */
    public static final String HELD_BACK = """
            (exists (select from outbox p where p.refusal is not null and p.protocol = o.protocol
                and p.destination = o.destination and p.patient_id = o.patient_id and p.id < o.id)
            or exists (select from outbox p where p.refusal is not null and p.protocol = o.protocol
                and p.destination = o.destination and p.subject = o.subject and p.id < o.id)
            or exists (select from outbox p join outbox e using (protocol, destination, patient_id)
                where p.refusal is not null and p.protocol = o.protocol and p.destination = o.destination
                    and e.subject = o.subject and p.id < e.id and e.id < o.id))""";

    private static final String SENDABLE =
            "not (select queues_held from site) and o.refusal is null and not " + HELD_BACK;
    static final int BATCH = 100;
    private static final int TRIES_IN_LINE = 4;
    private static final int LONGEST_PAUSE_SECONDS = 30;

    private final Sql sql;

    @Inject
    public Backlog(Sql sql) {
        this.sql = sql;
    }

    /** Those that have something to send and are not backing off. */
    List<Recipient> due(List<Recipient> recipients) {
        return sql.listWithOnePlan(
                Fragment.of(
                        """
                select * from unnest(?::text[], ?::text[]) r (protocol, destination)
                where not exists (select from outbox_queue q
                    where q.protocol = r.protocol and q.destination = r.destination and retry_at > now())
                and (select id from outbox o where o.protocol = r.protocol and o.destination = r.destination and\s""" + SENDABLE + " order by id limit 1) is not null",
                        recipients.stream().map(Recipient::protocol).toArray(String[]::new),
                        recipients.stream().map(Recipient::name).toArray(String[]::new)),
                row -> new Recipient(row.text("protocol"), row.text("destination")));
    }

    /** Keys only: a message may hold a large document. */
    List<Long> next(Recipient to) {
        return sql.listWithOnePlan(
                Fragment.of(
                        "select id from outbox o where protocol = ? and destination = ? and " + SENDABLE
                                + " order by id limit " + BATCH,
                        to.protocol(),
                        to.name()),
                row -> row.number("id"));
    }

    /** Empty if it was skipped, or has come to be held back, since it was listed. */
    Optional<byte[]> content(long id) {
        return sql.first(
                Fragment.of("select content from outbox o where id = ? and " + SENDABLE, id),
                row -> row.bytes("content"));
    }

    /** Does not wait for the disk: if a crash undoes this, the latest messages go out again, in the same order. */
    void delivered(long id) {
        sql.update("delete from outbox where id = ? and set_config('synchronous_commit', 'off', true) is not null", id);
    }

    void park(long id, String reason) {
        sql.update("update outbox set refusal = ?, postponed = 0 where id = ?", reason, id);
    }

    /** Returns whether the message has been put off so often that it is now parked, to let other patients' messages pass. */
    boolean postpone(long id, String reason) {
        return sql.first(
                        Fragment.of("""
                update outbox set postponed = postponed + 1, refusal = case when postponed + 1 >= ? then ? end
                where id = ? returning refusal is not null as parked""", TRIES_IN_LINE, reason + " (Gantry keeps trying)", id),
                        row -> row.flag("parked"))
                .orElse(true);
    }

    public void offerPostponedAgain() {
        sql.update("update outbox set refusal = null where refusal is not null and postponed > 0");
    }

    void answered(Recipient to) {
        sql.update("""
                insert into outbox_queue (protocol, destination, delivered_at)
                select ?, ?, now() where set_config('synchronous_commit', 'off', true) is not null
                on conflict (protocol, destination)
                do update set delivered_at = now(), failure = null, failures = 0, retry_at = null""", to.protocol(), to.name());
    }

    /** Doubles the pause before the next try. Returns how many tries in a row have failed. */
    long failed(Recipient to, String reason) {
        return sql.number("""
                insert into outbox_queue as q (protocol, destination, failure, failures, retry_at)
                values (?, ?, ?, 1, now() + interval '0.5 s')
                on conflict (protocol, destination) do update set failure = excluded.failure, failures = q.failures + 1,
                    retry_at = now() + make_interval(secs => least(?, 0.5 * 2 ^ least(q.failures, 10)))
                returning failures""", to.protocol(), to.name(), reason, LONGEST_PAUSE_SECONDS);
    }
}
