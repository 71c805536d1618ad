package org.gantryris.dose;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.math.BigDecimal;
import java.util.List;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.PlainJson;
import org.gantryris.common.Refusal;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.site.DoseQuantity;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Takes a dose from a device or from a user. */
@ApplicationScoped
public class DoseIntake {
    private final Sql sql;
    private final DoseStore store;
    private final DoseLinks links;
    private final DoseTotals totals;
    private final DoseReader reader;
    private final Orders orders;
    private final SiteStore sites;
    private final CurrentUser user;

    @Inject
    public DoseIntake(
            Sql sql,
            DoseStore store,
            DoseLinks links,
            DoseTotals totals,
            DoseReader reader,
            Orders orders,
            SiteStore sites,
            CurrentUser user) {
        this.sql = sql;
        this.store = store;
        this.links = links;
        this.totals = totals;
        this.reader = reader;
        this.orders = orders;
        this.sites = sites;
        this.user = user;
    }

    public boolean has(String sopInstanceUid) {
        return !sql.numbers("select id from dose_report where sop_instance_uid = ?", sopInstanceUid)
                .isEmpty();
    }

    /** The caller has read it, which takes too long for a transaction. A resend has no effect. */
    @Atomic
    @Needs(Permission.PERFORM)
    public void receive(DoseObject object, DoseReading reading) {
        store.lock(reading.studyUid());
        List<DoseReport> namesakes = store.where(Fragment.of(
                "sop_instance_uid = ? and unread = '' and (study_uid, patient_id) <> (?, ?)",
                object.sopInstanceUid(),
                reading.studyUid(),
                reading.patient().id().value()));
        boolean countsElsewhere = namesakes.stream().anyMatch(earlier -> earlier.procedureId() != null);
        if (!countsElsewhere && reading.unread().isEmpty()) {
            namesakes.forEach(links::supersede);
        }
        String unread = countsElsewhere && reading.unread().isEmpty()
                ? "An earlier report with its SOP Instance UID counts for an exam, under another study or patient. If this one is right, unlink that and have this read again"
                : reading.unread();
        store.add(object, reading, unread, user.name())
                .map(store::get)
                .filter(DoseReport::isRead)
                .ifPresent(links::place);
    }

    /** From its bytes, as after an upgrade that reads more. */
    @Atomic
    @Needs(Permission.RESOLVE)
    public void readAgain(long reportId) {
        DoseReport before = store.locked(reportId);
        DoseReading reading = reader.read(store.object(reportId), sites.current());
        store.lock(reading.studyUid());
        store.replace(reportId, reading);
        links.total(before, null, "");
        if (reading.unread().isEmpty()) {
            links.place(store.get(reportId));
        }
    }

    /** For a device that reports none. No amounts take back what was typed. */
    @Atomic
    @Needs(Permission.PERFORM)
    public void type(long procedureId, Amounts amounts) {
        RequestedProcedure procedure = orders.procedure(procedureId);
        amounts.known().forEach(DoseIntake::requirePossible);
        if (!amounts.isEmpty()) {
            requireTypable(procedure);
        }
        sql.update("delete from typed_dose where procedure_id = ?", procedureId);
        if (!amounts.isEmpty()) {
            sql.update("""
                insert into typed_dose (procedure_id, performed_id, amounts)
                select ?, max(l.performed_id), ?::jsonb from scheduled_step s join performed_link l on l.step_id = s.id where s.procedure_id = ?""", procedureId, PlainJson.write(amounts.plain()), procedureId);
        }
        totals.ofExam(procedureId, amounts.isEmpty() ? "The typed dose is taken back" : "Typed");
    }

    private void requireTypable(RequestedProcedure procedure) {
        if (!procedure.hasBegun()) {
            throw Refusal.conflict("not-begun", "The exam has not begun, so it has no dose");
        }
        if (sql
                .list(
                        Fragment.of(
                                "select * from study_dose where procedure_id = ? and source = 'REPORT'",
                                procedure.id()),
                        StudyDose::amounts)
                .stream()
                .anyMatch(known -> !known.isEmpty())) {
            throw Refusal.conflict(
                    "dose-reported",
                    "The device has reported this exam's dose; unlink its report first if that is wrong");
        }
    }

    private static void requirePossible(DoseQuantity quantity, BigDecimal value) {
        if (value.signum() <= 0 || value.compareTo(DoseQuantity.IMPOSSIBLE) >= 0 || value.scale() > 20) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    quantity.key(),
                    "invalid-dose",
                    "%s must be a number above 0; leave out what is unknown",
                    quantity.heading());
        }
    }
}
