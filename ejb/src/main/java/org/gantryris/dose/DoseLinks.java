package org.gantryris.dose;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Refusal;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.history.Happened;
import org.gantryris.order.AwaitingOrders;
import org.gantryris.order.Orders;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.performed.PerformedChanged;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Keeps each dose report with its exam, through every correction. */
@ApplicationScoped
@Atomic
public class DoseLinks {
    private static final Set<Event> OF_EXAM = Set.of(Event.LINKED, Event.UNLINKED, Event.REOPENED, Event.ORDER_MOVED);
    private static final Set<Event> OF_IDENTITY = Set.of(Event.PATIENT_MERGED, Event.PATIENT_ID_CHANGED);
    private static final String HELD = "id in (select dose_id from exception_case where resolved_at is null)";

    private final Sql sql;
    private final DoseStore store;
    private final DoseMatching matching;
    private final DoseTotals totals;
    private final ExceptionCases cases;
    private final AwaitingOrders awaiting;
    private final Orders orders;
    private final Clock clock;

    @Inject
    public DoseLinks(
            Sql sql,
            DoseStore store,
            DoseMatching matching,
            DoseTotals totals,
            ExceptionCases cases,
            AwaitingOrders awaiting,
            Orders orders,
            Clock clock) {
        this.sql = sql;
        this.store = store;
        this.matching = matching;
        this.totals = totals;
        this.cases = cases;
        this.awaiting = awaiting;
        this.orders = orders;
        this.clock = clock;
    }

    /** For a report that is new, or was read anew. */
    void place(DoseReport report) {
        List<DoseReport> decided = store.where(Fragment.of(
                "study_uid = ? and patient_id = ? and by_hand and unread = '' order by id desc",
                report.reading().studyUid(),
                report.reading().patient().id().value()));
        // A user's word holds for a report that repeats those events. New events may be the true patient's, scanned
        // afterwards.
        DoseReport like = decided.stream()
                .filter(report::overlaps)
                .findFirst()
                .or(() -> decided.stream()
                        .findFirst()
                        .filter(any -> matching.find(report).procedureId() == null))
                .orElse(null);
        if (like == null) {
            match(report);
        } else {
            store.assign(report.id(), like.procedureId(), true);
        }
        Long procedureId = store.get(report.id()).procedureId();
        if (procedureId == null && like == null) {
            awaiting.add(
                    new AwaitingOrders.Early(null, null, report.id()),
                    Stream.of(report.reading().studyUid(), report.reading().accessionNumber()));
        } else if (procedureId != null && orders.procedure(procedureId).status() == ProcedureStatus.CANCELLED) {
            cases.raiseOnce(
                    ExceptionCase.Kind.DOSE_AFTER_CANCEL,
                    procedureId,
                    report.sender() + " has reported a dose for this exam, which is cancelled",
                    List.of(),
                    List.of());
        }
        total(report, procedureId, "");
    }

    /** For a report without an exam, of which a corrected copy has come. */
    void supersede(DoseReport report) {
        store.setAside(report.id(), "A later copy, under another study or patient, has replaced it");
        settle(report, "A corrected copy has come");
        totals.ofUnlinked(report.reading().studyUid());
    }

    /** For a report that came before its order. */
    public void findOrder(long reportId) {
        if (awaiting.tryNow(new AwaitingOrders.Early(null, null, reportId))) {
            rematch(Fragment.of("id = ?", reportId));
        }
    }

    /** Finds the exams of held reports whose patients have been corrected since, and of those that came at the same moment as their performed step. */
    public void retry() {
        rematch(Fragment.of(
                "procedure_id is null and (" + HELD
                        + " or received_at > ? and exists (select from performed_step where study_uids @> array[study_uid]))",
                clock.instant().minus(Duration.ofMinutes(5))));
    }

    void performedChanged(@Observes PerformedChanged change) {
        rematch(Fragment.of(
                "(study_uid = any((select study_uids from performed_step where id = ?)::text[]) or performed_uid = (select uid from performed_step where id = ?) and performed_uid <> '')",
                change.performedId(),
                change.performedId()));
        moveTypedDose(change.performedId());
        sql.numbers("""
        select id from unnest((select ?::bigint[])) exam (id)
        where exists (select from performed_step where id = ? and status <> 'IN_PROGRESS' and (dose_area_product > 0 or fluoroscopy_seconds > 0))
            or exists (select from typed_dose where procedure_id = exam.id)
            or exists (select from study_dose where procedure_id = exam.id) group by 1 order by 1""", change.procedureIds().toArray(Long[]::new), change.performedId())
                .forEach(id -> totals.ofExam(id, ""));
    }

    /** Few performed steps have one, and asking takes a tenth of the time that planning the move does. */
    private void moveTypedDose(long performedId) {
        if (sql.numbers("select id from typed_dose where performed_id = ?", performedId)
                .isEmpty()) {
            return;
        }
        sql.update("""
                update typed_dose t set procedure_id = (
                    select min(s.procedure_id) from performed_link l join scheduled_step s on s.id = l.step_id where l.performed_id = t.performed_id
                        and not exists (select from typed_dose other where other.procedure_id = s.procedure_id and other.id <> t.id))
                where performed_id = ? and not exists (select from performed_link l join scheduled_step s on s.id = l.step_id
                    where l.performed_id = t.performed_id and s.procedure_id = t.procedure_id)""", performedId);
    }

    void corrected(@Observes Happened happened) {
        Long id = happened.procedureId();
        if (happened.event() == Event.REOPENED
                && id != null
                && !orders.procedure(id).hasBegun()
                && sql.update("delete from typed_dose where procedure_id = ?", id) > 0) {
            totals.ofExam(id, "The exam was not done");
        }
        if (OF_EXAM.contains(happened.event())) {
            rematch(Fragment.of("""
            id = any(array(select id from dose_report where procedure_id = ?::bigint
                union select d.id from archived_study a join dose_report d using (study_uid) where a.procedure_id = ?::bigint
                union select dose_id from exception_case where resolved_at is null and ?::bigint = any(procedure_ids)))""", id, id, id));
        } else if (OF_IDENTITY.contains(happened.event())) {
            rematch(Fragment.of(HELD));
        }
    }

    private void rematch(Fragment which) {
        for (DoseReport found : store.where(which.then("and not by_hand and unread = '' order by id"))) {
            for (DoseReport report : store.fellows(store.locked(found.id()))) {
                Long now = report.byHand() ? report.procedureId() : match(report);
                if (!Objects.equals(now, report.procedureId())) {
                    total(report, now, "");
                }
            }
        }
    }

    /** Returns its exam. */
    private @Nullable Long match(DoseReport report) {
        DoseMatching.Finding finding = matching.find(report);
        if (!Objects.equals(finding.procedureId(), report.procedureId())) {
            store.assign(report.id(), finding.procedureId(), false);
        }
        if (finding.procedureId() != null) {
            settle(report, "Its exam is found");
        } else if (finding.doubt() != null) {
            DoseReport first = store.fellows(store.get(report.id())).get(0);
            cases.raiseOnce(
                    finding.doubt(),
                    first.id(),
                    doubt(report, finding),
                    finding.doubted().stream().map(RequestedProcedure::id).toList(),
                    List.of());
        }
        return finding.procedureId();
    }

    private static String doubt(DoseReport report, DoseMatching.Finding finding) {
        RequestedProcedure procedure = finding.doubted().get(0);
        String label = report.reading().label();
        return "A dose report from %s names %s, but %s"
                .formatted(
                        report.sender(),
                        label.isEmpty() ? "no patient" : label,
                        finding.doubt() == ExceptionCase.Kind.DOSE_IN_DOUBT
                                ? "no single exam with radiation fits"
                                : procedure.accessionNumber() + " is ordered for "
                                        + procedure.order().patient().label());
    }

    private void settle(DoseReport report, String resolution) {
        cases.resolve(ExceptionCase.Subject.DOSE, report.id(), resolution);
        awaiting.forgetDose(report.id());
    }

    /** Makes the totals anew where the report was, and where it is now. */
    void total(DoseReport before, @Nullable Long now, String why) {
        totals.ofUnlinked(before.reading().studyUid());
        Stream.concat(Stream.ofNullable(before.procedureId()), Stream.ofNullable(now))
                .distinct()
                .forEach(id -> totals.ofExam(id, why));
    }

    /** A user's word on whose exam a report is, with the others of its study. */
    @Needs(Permission.RESOLVE)
    public void link(long reportId, long procedureId) {
        DoseReport report = store.locked(reportId);
        String accessionNumber = orders.procedure(procedureId).accessionNumber();
        if (!report.isRead()) {
            throw Refusal.conflict("dose-unread", "The report could not be read; type its dose on the exam instead");
        }
        if (report.procedureId() == null) {
            assign(report, procedureId, "Linked to " + accessionNumber + " by hand");
        } else if (report.procedureId() != procedureId) {
            throw Refusal.conflict("dose-linked", "The dose is linked to another exam; unlink it there first");
        }
    }

    /** With those that repeat its events. */
    @Needs(Permission.RESOLVE)
    public void unlink(long reportId, String typedReason) {
        String reason = Refusal.reasonForCorrection(typedReason);
        DoseReport report = store.locked(reportId);
        if (report.procedureId() == null) {
            throw Refusal.conflict("not-linked", "The dose is linked to no exam");
        }
        assign(report, null, "Unlinked: " + reason);
    }

    private void assign(DoseReport report, @Nullable Long procedureId, String why) {
        for (DoseReport fellow : store.fellows(report).stream()
                .filter(each -> procedureId != null || report.overlaps(each))
                .toList()) {
            store.assign(fellow.id(), procedureId, true);
            settle(fellow, why);
        }
        total(report, procedureId, why);
    }
}
