package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Finds the stored messages whose wait is over. */
@ApplicationScoped
public class EarlyMessages {
    /** A user who has dismissed a held message does not want it. */
    private static final String IS_READY = """
        case a.kind
            when 'ORDER' then exists (select from requested_procedure where accession_number = a.key and id > a.tried_after)
                or exists (select from imaging_order o join requested_procedure r on r.order_id = o.id
                    where (o.placer_number = a.key or o.filler_number = a.key or o.appointment_number = a.key) and r.id > a.tried_after)
            when 'MERGE' then not exists (select from patient_identifier i join exception_case c on c.patient_id = i.retired_from
                where i.value = a.key and c.kind = 'MERGE_IN_DOUBT' and c.resolved_at is null)
            when 'REPORT' then (select status = 'REPORTED' from requested_procedure where id = a.key::bigint)
        end
        and ((select outcome <> 'HELD' from inbound_message where id = a.message_id)
            or exists (select from exception_case where message_id = a.message_id and resolved_at is null))""";

    private final Sql sql;

    @Inject
    public EarlyMessages(Sql sql) {
        this.sql = sql;
    }

    /**
     * What can be tried again now.
     *
     * @param messageIds oldest first
     * @param exams whether {@link AwaitingOrders} has something ready too
     */
    public record Ready(List<Long> messageIds, boolean exams) {}

    /** Of those that wait for an order, only the ones with these numbers; null stands for all. */
    public Ready ready(@Nullable List<String> orderNumbers) {
        Fragment among = orderNumbers == null
                ? Fragment.TRUE
                : Fragment.of("(a.kind in ('MERGE', 'REPORT') or a.kind = 'ORDER' and a.key = any(?))", (Object)
                        orderNumbers.toArray(String[]::new));
        if (!anyWaits(among, AwaitingOrders.among(orderNumbers))) {
            return new Ready(List.of(), false);
        }
        Fragment messages = among.within(
                "select array(select distinct a.message_id from awaited a where ",
                " and " + IS_READY + " order by 1) as messages,");
        Fragment exams = AwaitingOrders.among(orderNumbers)
                .within(
                        "exists (select from awaiting_order w where ",
                        " and " + AwaitingOrders.IS_READY + ") as exams");
        return sql.list(messages.then(exams), row -> new Ready(row.numbers("messages"), row.flag("exams")))
                .get(0);
    }

    /** Nearly always nothing does, and the question of what is ready costs twice as much to ask. */
    private boolean anyWaits(Fragment messages, Fragment exams) {
        Fragment query = messages.within("select exists (select from awaited a where ", ")")
                .then(exams.within("or exists (select from awaiting_order w where ", ") as waits"));
        return sql.list(query, row -> row.flag("waits")).get(0);
    }

    /** A message that is still not applied waits for an order that is newer than all of today's. */
    public void tried(long messageId) {
        sql.update(
                "update awaited set tried_after = (select coalesce(max(id), 0) from requested_procedure) where message_id = ?",
                messageId);
    }

    /** Order numbers come round again. */
    public void forgetStale() {
        sql.update("""
            delete from awaited a using inbound_message m
            where m.id = a.message_id and a.kind = 'ORDER' and m.received_at < now() - interval '30 days'""");
    }
}
