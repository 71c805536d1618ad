package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Remembers the performed steps, notices and dose reports that came before their order. */
@ApplicationScoped
public class AwaitingOrders {
    /** Of the row w: a procedure has come under its key since it was last tried. */
    static final String IS_READY = """
(exists (select from requested_procedure where (accession_number = w.key or study_uid = w.key) and id > w.tried_after)
    or exists (select from patient_identifier join scheduled_step using (patient_id) where value = w.key and procedure_id > w.tried_after))""";

    /** No identifier is longer. */
    private static final int LONGEST_KEY = 64;

    private static final String NEWEST = "(select coalesce(max(id), 0) from requested_procedure)";

    private final Sql sql;

    @Inject
    public AwaitingOrders(Sql sql) {
        this.sql = sql;
    }

    /** Only one of the keys is set. */
    public record Early(
            @Nullable Long performedId,
            @Nullable Long noticeId,
            @Nullable Long doseId) {
        public Early(@Nullable Long performedId, @Nullable Long noticeId) {
            this(performedId, noticeId, null);
        }
    }

    /** The keys are Study Instance UIDs, accession numbers and patient IDs. */
    public void add(Early early, Stream<String> keys) {
        sql.update(
                "insert into awaiting_order (key, performed_id, notice_id, dose_id) select unnest(?::text[]), ?::bigint, ?::bigint, ?::bigint",
                keys.filter(key -> !key.isEmpty() && key.length() <= LONGEST_KEY)
                        .distinct()
                        .toArray(String[]::new),
                early.performedId(),
                early.noticeId(),
                early.doseId());
    }

    /** Null stands for every key. */
    public List<Early> ready(@Nullable List<String> keys) {
        return sql.list(
                among(keys)
                        .within(
                                "select distinct performed_id, notice_id, dose_id from awaiting_order w where ",
                                " and " + IS_READY + " order by 1, 2, 3"),
                row -> new Early(
                        row.numberOrNull("performed_id"), row.numberOrNull("notice_id"), row.numberOrNull("dose_id")));
    }

    static Fragment among(@Nullable List<String> keys) {
        return keys == null ? Fragment.TRUE : Fragment.of("w.key = any(?)", (Object) keys.toArray(String[]::new));
    }

    /** Call it before the try, so that an order which comes meanwhile is not passed over. Returns whether it still waits. */
    public boolean tryNow(Early early) {
        return sql.update(
                        "update awaiting_order set tried_after = " + NEWEST
                                + " where performed_id = ?::bigint or notice_id = ?::bigint or dose_id = ?::bigint",
                        early.performedId(),
                        early.noticeId(),
                        early.doseId())
                > 0;
    }

    public void forgetPerformed(long id) {
        sql.update("delete from awaiting_order where performed_id = ?", id);
    }

    public void forgetNotice(long id) {
        sql.update("delete from awaiting_order where notice_id = ?", id);
    }

    public void forgetDose(long id) {
        sql.update("delete from awaiting_order where dose_id = ?", id);
    }

    /** Numbers come round again. */
    public void forgetStale() {
        sql.update("delete from awaiting_order where since < now() - interval '30 days'");
    }
}
