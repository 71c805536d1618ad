package org.gantryris.clinical;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.gantryris.common.Refusal;
import org.gantryris.common.ValueChange;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.patient.Allergy;
import org.gantryris.patient.Registration;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Keeps the technologist's record of each exam. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class ExamRecords {
    private final Sql sql;
    private final Orders orders;
    private final Registration registration;
    private final CurrentUser user;

    @Inject
    public ExamRecords(Sql sql, Orders orders, Registration registration, CurrentUser user) {
        this.sql = sql;
        this.orders = orders;
        this.registration = registration;
        this.user = user;
    }

    /** The version is 0 while nothing is recorded. */
    public record Stored(
            long procedureId,
            long version,
            ExamRecord content,
            String recordedBy,
            @Nullable Instant recordedAt) implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            mentions.procedure(procedureId);
        }
    }

    public Stored of(long procedureId) {
        return sql.first(
                        Fragment.of("select * from exam_record where procedure_id = ?", procedureId),
                        row -> new Stored(
                                procedureId,
                                row.number("version"),
                                new ExamRecord(
                                        row.flag("identity_checked"),
                                        row.text("agent"),
                                        row.decimal("volume_ml"),
                                        row.text("lot"),
                                        row.text("route"),
                                        row.text("reaction"),
                                        row.text("severity").isEmpty()
                                                ? null
                                                : Allergy.Severity.valueOf(row.text("severity")),
                                        row.text("note")),
                                row.text("recorded_by"),
                                row.instant("recorded_at")))
                .orElse(new Stored(procedureId, 0, ExamRecord.NONE, "", null));
    }

    /** A reaction becomes an allergy of the patient's, which stays until somebody removes it there. */
    @Atomic
    @Needs(Permission.PERFORM)
    public void save(long procedureId, @Nullable Long version, ExamRecord record) {
        RequestedProcedure procedure = orders.procedure(procedureId);
        Stored before = of(procedureId);
        List<ValueChange> changes = record.since(before.content());
        if (changes.isEmpty()) {
            return;
        }
        if (version != null && version != before.version()) {
            throw Refusal.stale("record");
        }
        sql.update("delete from exam_record where procedure_id = ?", procedureId);
        sql.update(
                "insert into exam_record values (?, ?, ?, ?, ?::numeric, ?, ?, ?, ?::text, ?, ?, now())",
                procedureId,
                before.version() + 1,
                record.identityChecked(),
                record.agent(),
                record.volumeMl(),
                record.lot(),
                record.route(),
                record.reaction(),
                record.severity(),
                record.note(),
                user.name());
        orders.note(Event.EXAM_RECORDED, procedure, "", changes.toArray(ValueChange[]::new));
        boolean isNewReaction = !(record.agent() + record.effect())
                .equals(before.content().agent() + before.content().effect());
        if (!record.reaction().isEmpty() && isNewReaction) {
            registration.recordAllergy(
                    procedure.order().patient().id(),
                    new Allergy(record.agent(), record.severity(), record.reaction()));
        }
    }
}
