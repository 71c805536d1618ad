package org.gantryris.patient;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.gantryris.access.CurrentUser;
import org.gantryris.common.DetailsJson;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Remembers of each merge what it takes to undo it. */
@ApplicationScoped
public class MergeLog {
    private final Sql sql;
    private final CurrentUser user;

    @Inject
    public MergeLog(Sql sql, CurrentUser user) {
        this.sql = sql;
        this.user = user;
    }

    /**
     * A merge that has not been undone.
     *
     * @param lastOrderId the orders after it were placed since
     * @param own null for a merge of the first release, which did not keep it
     */
    record Merge(
            long id,
            Instant at,
            long retiredId,
            long survivorId,
            List<Long> orderIds,
            List<Long> visitIds,
            long lastOrderId,
            @Nullable OwnFacts own,
            boolean byUser) {}

    /** The holder is the record that has the retired patient's orders and visits at this moment. */
    void add(Patient retired, Patient holder, Patient survivor, OwnFacts own) {
        sql.update(
                """
                insert into patient_merge (retired_id, survivor_id, order_ids, visit_ids, last_order_id,
                    birth_date, sex, details, pregnancy_noted_at, by_user)
                values (?, ?, array(select id from imaging_order where patient_id = ?), array(select id from visit where patient_id = ?),
                    (select coalesce(max(id), 0) from imaging_order),
                    ?::date, ?, ?::jsonb, ?::timestamptz, ?)""",
                retired.id(),
                survivor.id(),
                holder.id(),
                holder.id(),
                own.birthDate(),
                own.sex(),
                new DetailsJson().convertToDatabaseColumn(own.details()),
                own.pregnancyNotedAt(),
                user.account().isPresent());
    }

    Optional<Merge> of(long retiredId) {
        return sql.first(
                Fragment.of("select * from patient_merge where retired_id = ? and undone_at is null", retiredId),
                MergeLog::read);
    }

    void markUndone(Merge merge) {
        sql.update("update patient_merge set undone_at = now() where id = ?", merge.id());
    }

    private static Merge read(Row row) throws SQLException {
        OwnFacts own = row.textOrNull("details") == null
                ? null
                : new OwnFacts(
                        row.date("birth_date"),
                        row.textOrNull("sex"),
                        DetailsJson.read(row.text("details")),
                        row.instantOrNull("pregnancy_noted_at"));
        return new Merge(
                row.number("id"),
                row.instant("merged_at"),
                row.number("retired_id"),
                row.number("survivor_id"),
                row.numbers("order_ids"),
                row.numbers("visit_ids"),
                row.number("last_order_id"),
                own,
                row.flag("by_user"));
    }
}
