package org.gantryris.report;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Disclosed;
import org.gantryris.common.Mentions;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Reads reports. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class ReportViews {
    private static final String SELECT =
            "select " + ReportVersion.COLUMNS + " from report t join report_version v on v.report_id = t.id where";
    private static final String NEWEST =
            " and v.number = (select max(number) from report_version where report_id = t.id)";

    private final Sql sql;
    private final StepViews steps;

    @Inject
    public ReportViews(Sql sql, StepViews steps) {
        this.sql = sql;
        this.steps = steps;
    }

    /** A procedure's steps with its newest version. */
    public record Reported(List<StepView> steps, ReportVersion version) implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            version.mention(mentions);
        }
    }

    /** An exam to read. The state tells who has begun, or is empty. */
    public record Reading(List<StepView> steps, String draftAuthor, boolean preliminary) implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            steps.get(0).mention(mentions);
        }
    }

    /** Newest first. */
    public List<ReportVersion> versions(long procedureId) {
        return where(Fragment.of("t.procedure_id = ? order by v.number desc", procedureId));
    }

    public Optional<ReportVersion> newest(long procedureId) {
        return where(Fragment.of("t.procedure_id = ?" + NEWEST, procedureId)).stream()
                .findFirst();
    }

    /** The newest, unless that withdraws the report. */
    public Optional<ReportVersion> standing(long procedureId) {
        return newest(procedureId).filter(ReportVersion::stands);
    }

    public Optional<ReportVersion> standingByUid(String uid) {
        return where(Fragment.of("t.uid = ?" + NEWEST, uid)).stream()
                .filter(ReportVersion::stands)
                .findFirst();
    }

    /** The patient's reported procedures, newest first. */
    public List<Reported> ofPatient(long patientId, Page page) {
        List<ReportVersion> versions = where(Fragment.of(
                        "t.procedure_id in (select procedure_id from scheduled_step where patient_id = ?)" + NEWEST
                                + " and v.status <> 'WITHDRAWN' order by t.procedure_id desc",
                        patientId)
                .paged(page));
        Map<Long, List<StepView>> exams =
                exams(versions.stream().map(ReportVersion::procedureId).toList());
        return versions.stream()
                .map(version -> new Reported(requireNonNull(exams.get(version.procedureId())), version))
                .toList();
    }

    /** The attached PDF. */
    public Disclosed<byte[]> document(long procedureId, int number) {
        return sql.first(
                        Fragment.of(
                                "select document from report t join report_version v on v.report_id = t.id where procedure_id = ? and number = ? and document is not null",
                                procedureId,
                                number),
                        row -> new Disclosed<>(row.bytes("document"), mentions -> mentions.report(procedureId)))
                .orElseThrow(() -> Refusal.unknown("unknown-document", "such document"));
    }

    @Needs(Permission.REPORT)
    public Optional<Draft> draft(long procedureId) {
        return sql.first(
                Fragment.of("select * from report_draft where procedure_id = ?", procedureId),
                row -> new Draft(
                        procedureId,
                        row.number("revision"),
                        row.text("text"),
                        row.text("author"),
                        row.instant("saved_at")));
    }

    /** Completed exams without an approved report, by priority and then by age. */
    public List<Reading> toRead(@Nullable String modality, Page page) {
        record State(long id, String draftAuthor, boolean preliminary) {}
        List<State> states = sql.list(
                Fragment.of("""
                select id, (select author from report_draft where procedure_id = r.id) as author,
                    (select v.status = 'PRELIMINARY' from report t join report_version v on v.report_id = t.id
                            where t.procedure_id = r.id order by v.number desc limit 1) as preliminary
                from requested_procedure r where status = 'COMPLETED'""")
                        .then(
                                modality == null
                                        ? Fragment.of("")
                                        : Fragment.of(
                                                "and exists (select from scheduled_step where procedure_id = r.id and modality = ?)",
                                                modality))
                        .then("order by urgency(priority), id")
                        .paged(page),
                row -> new State(row.number("id"), row.text("author"), row.flag("preliminary")));
        Map<Long, List<StepView>> exams = exams(states.stream().map(State::id).toList());
        return states.stream()
                .map(state ->
                        new Reading(requireNonNull(exams.get(state.id())), state.draftAuthor(), state.preliminary()))
                .toList();
    }

    private Map<Long, List<StepView>> exams(List<Long> procedureIds) {
        return steps
                .where(Fragment.of("r.id = any(?) order by s.position", (Object)
                        procedureIds.stream().mapToLong(id -> id).toArray()))
                .stream()
                .collect(Collectors.groupingBy(step -> step.procedure().id()));
    }

    private List<ReportVersion> where(Fragment condition) {
        return sql.list(Fragment.of(SELECT).then(condition), ReportVersion::read);
    }
}
