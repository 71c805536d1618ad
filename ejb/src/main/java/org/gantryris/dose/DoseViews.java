package org.gantryris.dose;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Disclosed;
import org.gantryris.common.Page;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Reads the dose of studies. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class DoseViews {
    private static final String WITH_REVIEW =
            " from study_dose d left join dose_review w using (study_uid, alert) where ";
    private static final String OPEN = "alert <> '' and w.note is null";

    private final Sql sql;
    private final DoseStore store;
    private final StepViews steps;

    @Inject
    public DoseViews(Sql sql, DoseStore store, StepViews steps) {
        this.sql = sql;
        this.store = store;
        this.steps = steps;
    }

    /** Null leaves a key open. */
    public record Filter(
            @Nullable String studyUid,
            @Nullable Long procedure,
            @Nullable Long patient,
            boolean onlyUnlinked,
            boolean onlyToReview) {}

    /** The newest first. */
    public List<StudyDose> list(Filter filter, Page page) {
        List<Fragment> conditions = Stream.of(
                        Fragment.of("study_uid = ?", filter.studyUid()),
                        Fragment.of("procedure_id = ?", filter.procedure()),
                        Fragment.of(
                                "procedure_id = any(array(select procedure_id from scheduled_step where patient_id = ?))",
                                filter.patient()),
                        filter.onlyUnlinked() ? Fragment.of("procedure_id is null") : Fragment.TRUE,
                        filter.onlyToReview() ? Fragment.of(OPEN) : Fragment.TRUE)
                .filter(Fragment::hasAllValues)
                .toList();
        return where(Fragment.allOf(conditions)
                .then("order by performed_at desc, id desc")
                .paged(page));
    }

    public List<StudyDose> ofExam(long procedureId) {
        return where(Fragment.of("procedure_id = ? order by performed_at, id", procedureId));
    }

    public List<StudyDose> ofStudy(String studyUid) {
        return where(Fragment.of("study_uid = ? order by id", studyUid));
    }

    /** The line for an exam's report; empty if its dose is unknown. */
    public Disclosed<String> inWords(long procedureId) {
        List<StudyDose> studies = ofExam(procedureId);
        String remarks = studies.stream()
                .map(StudyDose::remark)
                .collect(Collectors.joining(" "))
                .strip();
        String amounts =
                StudyDose.describe(studies.stream().map(StudyDose::amounts).toList());
        return new Disclosed<>(
                amounts + (amounts.isEmpty() || remarks.isEmpty() ? "" : ". ") + remarks,
                mentions -> mentions.procedure(procedureId));
    }

    /** The next of the period's studies, by time. */
    public List<StudyDose> after(@Nullable StudyDose last, Instant from, Instant until, int limit) {
        return where(Fragment.of(
                "(performed_at, id) > (?, ?) and performed_at < ? order by performed_at, id limit ?",
                last == null ? from : last.performedAt(),
                last == null ? 0 : last.id(),
                until,
                limit));
    }

    public Disclosed<List<DoseEvent>> events(StudyDose study) {
        List<DoseReading> reports = study.source() == StudyDose.Source.REPORT
                ? store
                        .where(Fragment.of(
                                "id = any(?)", (Object) study.reports().toArray(Long[]::new)))
                        .stream()
                        .map(DoseReport::reading)
                        .toList()
                : List.of();
        return new Disclosed<>(DoseSum.of(reports).events(), study);
    }

    public long countToReview() {
        return sql.number("select count(*)" + WITH_REVIEW + OPEN);
    }

    public long countUnread() {
        return sql.number("select count(*) from dose_report where unread <> ''");
    }

    public DoseReport report(long id) {
        return store.get(id);
    }

    public List<DoseReport> unread(Page page) {
        return store.where(Fragment.of("unread <> '' order by id desc").paged(page));
    }

    public Disclosed<DoseObject> object(long reportId) {
        return new Disclosed<>(store.object(reportId), store.get(reportId));
    }

    /** The condition is over the table study_dose, and may end in an order and a page. */
    public List<StudyDose> where(Fragment condition) {
        record Stored(@Nullable Long procedureId, StudyDose dose) {}
        List<Stored> found = sql.list(
                Fragment.of("select *" + WITH_REVIEW).then(condition),
                row -> new Stored(row.numberOrNull("procedure_id"), read(row)));
        Map<Long, StepView> exams = steps.firstOf(found.stream()
                .flatMap(each -> Stream.ofNullable(each.procedureId()))
                .toList());
        return found.stream()
                .map(each -> about(each.dose(), each.procedureId() == null ? null : exams.get(each.procedureId())))
                .toList();
    }

    private static StudyDose read(Row row) throws SQLException {
        return new StudyDose(
                row.number("id"),
                row.text("study_uid"),
                StudyDose.Source.valueOf(row.text("source")),
                row.numbers("report_ids"),
                row.instant("performed_at"),
                row.text("station"),
                row.flag("child"),
                row.numberOrNull("events"),
                StudyDose.amounts(row),
                row.text("remark"),
                row.text("alert"),
                row.text("note").isEmpty()
                        ? null
                        : new StudyDose.Review(row.text("note"), row.text("reviewed_by"), row.instant("reviewed_at")),
                null,
                null);
    }

    private StudyDose about(StudyDose dose, @Nullable StepView exam) {
        return new StudyDose(
                dose.id(),
                dose.studyUid(),
                dose.source(),
                dose.reports(),
                dose.performedAt(),
                dose.station(),
                dose.child(),
                dose.events(),
                dose.amounts(),
                dose.remark(),
                dose.alert(),
                dose.review(),
                exam,
                exam == null ? store.get(dose.reports().get(0)) : null);
    }
}
