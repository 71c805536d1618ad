package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.Code;
import org.gantryris.common.DetailsJson;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.patient.Namesakes;
import org.gantryris.patient.PatientView;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Reads steps for pages and the API, each list in one statement. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class StepViews {
    /** The tables that conditions may name, here and on the worklist. */
    public static final String TABLES = """
            scheduled_step s
            join requested_procedure r on r.id = s.procedure_id
            join imaging_order o on o.id = r.order_id
            join visit v on v.id = o.visit_id
            join patient p on p.id = s.patient_id""";

    private static final String SELECT = """
            select s.id, s.version, s.step_id, s.status, s.modality, s.minutes, s.start_at, s.end_at, s.requested_start,
                s.reserved, s.overbooked, s.arrived_at, s.started_at, s.finished_at, s.details,
                coalesce(s.performed_on, case when cardinality(s.stations) = 1 then s.stations[1] end) as station,
                coalesce(s.details ->> 'STEP_DESCRIPTION', r.description) as step_description,
                r.id as procedure_key, r.accession_number, r.procedure_id, r.study_uid, r.code, r.code_scheme,
                r.description, r.priority,
                r.side, r.ordered_code, r.ordered_scheme, r.ordered_description, r.ordered_side, r.status as procedure_status, o.placer_number, o.ordered_at,
                v.details || o.details || r.details as procedure_details,
            """ + PatientView.COLUMNS_OF_STEP + " from " + TABLES + " where";

    private final Sql sql;

    @Inject
    public StepViews(Sql sql) {
        this.sql = sql;
    }

    /** What a list of procedures is narrowed by; null leaves a key open. */
    public record Filter(
            @Nullable String accessionNumber,
            @Nullable String studyUid,
            @Nullable String patientId,
            @Nullable ProcedureStatus status) {}

    /** The steps that start in the period, by start. */
    public List<StepView> starting(Instant from, Instant until, Page page) {
        return where(Fragment.of("s.start_at >= ? and s.start_at < ? order by s.start_at, s.id", from, until)
                .paged(page));
    }

    /** The day's steps by start; with {@code unfinished}, also those of other days that are arrived or started. */
    public List<StepView> ofBoard(Instant from, Instant until, boolean unfinished, int limit) {
        return where(Fragment.of("""
s.id = any(array(select id from scheduled_step where start_at >= ? and start_at < ? and status <> 'CANCELLED'
    union select id from scheduled_step where ? and status in ('ARRIVED', 'STARTED') and start_at > ?))
order by s.start_at, s.id limit ?""", from, until, unfinished, from.minus(Duration.ofDays(7)), limit));
    }

    /** The steps that take up time on a station in the period, by start. Null stands for every station. */
    public List<StepView> onStations(Instant from, Instant until, @Nullable String station, int limit) {
        return where(Fragment.of(
                        "s.start_at > ? and s.start_at < ? and s.end_at > ? and s.status not in ('CANCELLED', 'NO_SHOW')",
                        from.minus(ScheduledStep.LONGEST),
                        until,
                        from)
                .then(
                        station == null
                                ? Fragment.of("")
                                : Fragment.of("and coalesce(s.performed_on, s.stations[1]) = ?", station))
                .then("order by s.start_at, s.id limit ?", limit));
    }

    public StepView step(long id) {
        return where(Fragment.of("s.id = ?", id)).stream()
                .findFirst()
                .orElseThrow(() -> Refusal.unknown("unknown-step", "step %s", id));
    }

    public List<StepView> procedure(long id) {
        List<StepView> steps = where(Fragment.of("r.id = ? order by s.position", id));
        if (steps.isEmpty()) {
            throw Refusal.unknown("unknown-procedure", "procedure %s", id);
        }
        return steps;
    }

    /** A page of procedures, newest first, each as the list of its steps. */
    public List<List<StepView>> procedures(Filter filter, Page page) {
        List<Fragment> conditions = Stream.of(
                        Fragment.of("accession_number = ?", filter.accessionNumber()),
                        Fragment.of("study_uid = ?", filter.studyUid()),
                        Fragment.of("status = ?", filter.status()),
                        Fragment.of(
                                "order_id in (select id from imaging_order join patient_identifier using (patient_id) where value = ?)",
                                filter.patientId()))
                .filter(Fragment::hasAllValues)
                .toList();
        return procedures(Fragment.allOf(conditions), page);
    }

    public List<List<StepView>> ofPatient(long patientId, Page page) {
        return procedures(
                Fragment.of("order_id in (select id from imaging_order where patient_id = ?)", patientId), page);
    }

    private List<List<StepView>> procedures(Fragment condition, Page page) {
        return StepView.byProcedure(where(condition
                .then("order by id desc")
                .paged(page)
                .within(
                        "r.id = any(array(select id from requested_procedure where ",
                        ")) order by r.id desc, s.position")));
    }

    /** The condition is over {@link #TABLES}, and may end in an order and a page. */
    public List<StepView> where(Fragment condition) {
        return sql.list(Fragment.of(SELECT).then(condition), StepViews::read);
    }

    private static StepView read(Row row) throws SQLException {
        String priority = row.textOrNull("priority");
        StepState state = StepState.valueOf(row.text("status"));
        Side side = side(row, "side");
        ProcedureLabel orderedAs = row.textOrNull("ordered_code") == null
                ? null
                : new ProcedureLabel(
                        new Code(row.text("ordered_code"), row.text("ordered_scheme"), row.text("ordered_description")),
                        side(row, "ordered_side"));
        return new StepView(
                row.number("id"),
                row.number("version"),
                row.text("step_id"),
                state.status(row.instantOrNull("arrived_at") != null),
                state,
                row.textOrNull("modality"),
                row.textOrNull("station"),
                Side.append(row.text("step_description"), side),
                (int) row.number("minutes"),
                row.instantOrNull("start_at"),
                row.instantOrNull("end_at"),
                row.instantOrNull("requested_start"),
                row.flag("reserved"),
                row.flag("overbooked"),
                row.instantOrNull("arrived_at"),
                row.instantOrNull("started_at"),
                row.instantOrNull("finished_at"),
                DetailsJson.read(row.text("details")),
                new StepView.Procedure(
                        row.number("procedure_key"),
                        row.text("accession_number"),
                        row.text("procedure_id"),
                        row.text("study_uid"),
                        new Code(row.text("code"), row.text("code_scheme"), row.text("description")),
                        side,
                        orderedAs,
                        priority == null ? null : Priority.valueOf(priority),
                        ProcedureStatus.valueOf(row.text("procedure_status")),
                        row.text("placer_number"),
                        row.instant("ordered_at"),
                        DetailsJson.read(row.text("procedure_details"))),
                PatientView.read(row));
    }

    private static @Nullable Side side(Row row, String column) throws SQLException {
        String name = row.textOrNull(column);
        return name == null ? null : Side.valueOf(name);
    }

    /** The keys of the patients who have a step in the period, as does another of a similar name. */
    @AboutNobody
    public Set<Long> namesakes(Instant from, Instant until) {
        return Namesakes.among(
                sql.list(Fragment.of("""
     select id, name from patient where id in (select patient_id from scheduled_step where start_at >= ? and start_at < ? and status <> 'CANCELLED')""", from, until), row -> Map.entry(row.number("id"), row.text("name"))).stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    /** The patient's steps that start in the period and are not cancelled, by start. */
    public List<StepView> ofPatient(long patientId, Instant from, Instant until) {
        return where(Fragment.of(
                "s.patient_id = ? and s.start_at >= ? and s.start_at < ? and s.status <> 'CANCELLED' order by s.start_at, s.id limit 100",
                patientId,
                from,
                until));
    }

    public Map<Long, StepView> byId(List<Long> ids) {
        return where(Fragment.of("s.id = any(?)", (Object) ids.toArray(Long[]::new))).stream()
                .collect(Collectors.toMap(StepView::id, step -> step));
    }

    /** The first step of each of these procedures, by the procedure's key. */
    public Map<Long, StepView> firstOf(List<Long> procedureIds) {
        return procedureIds.isEmpty()
                ? Map.of()
                : where(Fragment.of("r.id = any(?) and s.position = 0", (Object) procedureIds.toArray(Long[]::new)))
                        .stream()
                        .collect(Collectors.toMap(step -> step.procedure().id(), step -> step));
    }

    /** All steps of these steps' procedures, in the order given. */
    @Needs(Permission.VIEW)
    public List<List<StepView>> examsOf(List<StepView> steps) {
        Long[] keys = steps.stream().map(step -> step.procedure().id()).toArray(Long[]::new);
        return StepView.byProcedure(
                where(Fragment.of("r.id = any(?) order by array_position(?::bigint[], r.id), s.position", keys, keys)));
    }

    /** For a dialog that has stood open while its exam may have been moved. */
    public void requireSamePatient(StepView seen) {
        if (step(seen.id()).patient().id() != seen.patient().id()) {
            throw Refusal.conflict(
                    "patient-changed",
                    "The exam is now another patient's, so nothing was saved; close this and look at it again");
        }
    }

    /** All steps of these procedures, each one's in their order. */
    public List<StepView> ofExams(List<Long> procedureIds) {
        return where(Fragment.of("r.id = any(?) order by s.position", (Object) procedureIds.toArray(Long[]::new)));
    }
}
