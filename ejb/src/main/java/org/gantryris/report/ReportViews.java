package org.gantryris.report;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Disclosed;
import org.gantryris.common.Mentions;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.order.Patience;
import org.gantryris.order.Selection;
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
    private final CurrentUser user;

    @Inject
    public ReportViews(Sql sql, StepViews steps, CurrentUser user) {
        this.sql = sql;
        this.steps = steps;
        this.user = user;
    }

    /** A procedure's steps with its newest version. */
    public record Reported(List<StepView> steps, ReportVersion version) implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            version.mention(mentions);
        }
    }

    /** An exam to read. The author of its draft and the user who holds it are empty where there is none. */
    public record Reading(
            List<StepView> steps, String draftAuthor, boolean preliminary, boolean submitted, String holder)
            implements AboutPatients {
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
                        row.instant("saved_at"),
                        row.text("saved_by"),
                        row.text("trainee"),
                        row.flag("submitted"),
                        row.flag("critical")));
    }

    /** Completed exams without an approved report, by priority and then by age. */
    public List<Reading> toRead(@Nullable String modality, Page page) {
        return toReadBy(Selection.of(modality), page);
    }

    public List<Selection.Count> countToRead(@Nullable String modality) {
        return sql.list(
                Fragment.of(Patience.READING.counting(
                                        "(select max(finished_at) from scheduled_step where procedure_id = r.id)")
                                + " from requested_procedure r where status = 'COMPLETED'")
                        .then(andModality(modality))
                        .then("group by 1 order by min(urgency(r.priority))"),
                Patience::count);
    }

    private static Fragment andModality(@Nullable String modality) {
        return modality == null
                ? Fragment.of("")
                : Fragment.of(
                        "and exists (select from scheduled_step where procedure_id = r.id and modality = ?)", modality);
    }

    public List<Reading> toReadBy(Selection selection, Page page) {
        return readings(Fragment.of("status = 'COMPLETED'")
                .then(andModality(selection.modality()))
                .then(selection.andPriority())
                .then(
                        selection.orderBy(
                                "r.id",
                                "(select name_key from patient p join imaging_order o on o.patient_id = p.id where o.id = r.order_id)"))
                .paged(page));
    }

    /** The exams of which the user has a draft, amendments included, and those that wait for a co-signature if they may give it. */
    @Needs(Permission.REPORT)
    public List<Reading> drafts(Page page) {
        return readings(Fragment.of(
                        "id in (select procedure_id from report_draft where text <> '' and (saved_by = ? or submitted and ?)) order by urgency(priority), id",
                        user.name(),
                        user.may(Permission.APPROVE))
                .paged(page));
    }

    private List<Reading> readings(Fragment condition) {
        record State(long id, String draftAuthor, boolean preliminary, boolean submitted, String holder) {}
        List<State> states = sql.list(
                Fragment.of("""
                        select id, (select author from report_draft where procedure_id = r.id) as author,
                            (select submitted from report_draft where procedure_id = r.id) as submitted, %s as holder,
                            (select v.status = 'PRELIMINARY' from report t join report_version v on v.report_id = t.id
                                where t.procedure_id = r.id order by v.number desc limit 1) as preliminary
                        from requested_procedure r where""".formatted(ReadingClaims.HOLDER)).then(condition),
                row -> new State(
                        row.number("id"),
                        row.text("author"),
                        row.flag("preliminary"),
                        row.flag("submitted"),
                        row.text("holder")));
        Map<Long, List<StepView>> exams = exams(states.stream().map(State::id).toList());
        return states.stream()
                .map(state -> new Reading(
                        requireNonNull(exams.get(state.id())),
                        state.draftAuthor(),
                        state.preliminary(),
                        state.submitted(),
                        state.holder()))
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
