package org.gantryris.archive;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.patient.Patient;
import org.gantryris.patient.Patients;
import org.gantryris.performed.Performance;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Records;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Reads what the archives have reported. */
@ApplicationScoped
@Atomic
@Needs(Permission.VIEW)
public class ImageViews {
    private final Records records;
    private final Sql sql;
    private final Patients patients;
    private final StudyStore store;

    @Inject
    public ImageViews(Records records, Sql sql, Patients patients, StudyStore store) {
        this.records = records;
        this.sql = sql;
        this.patients = patients;
        this.store = store;
    }

    public StoredImages of(long procedureId) {
        return without(procedureId, 0);
    }
    /** Newest first. Null leaves a key open. */
    public List<NoticeView> notices(@Nullable String studyUid, Notice.@Nullable Outcome outcome, Page page) {
        List<Fragment> conditions = Stream.of(
                        Fragment.of("study_uid = ?", studyUid), Fragment.of("outcome = ?", outcome))
                .filter(Fragment::hasAllValues)
                .toList();
        return sql.list(
                Fragment.allOf(conditions)
                        .within(NoticeView.SELECT, " order by id desc")
                        .paged(page),
                NoticeView::read);
    }
    /** As it would be without one notice. */
    StoredImages without(long procedureId, long noticeId) {
        RequestedProcedure procedure = records.find(RequestedProcedure.class, procedureId)
                .orElseThrow(() -> Refusal.unknown("unknown-procedure", "procedure %s", procedureId));
        Map<Performance.NamedPatient, Boolean> judged = new HashMap<>();
        List<NoticeView> own = new ArrayList<>();
        List<NoticeView> foreign = new ArrayList<>();
        for (NoticeView notice : sql.list(
                Fragment.of(
                        NoticeView.SELECT
                                + "id = any(array(select notice_id from notice_link where procedure_id = ?)) and id <> ? order by id",
                        procedureId,
                        noticeId),
                NoticeView::read)) {
            boolean fits = judged.computeIfAbsent(
                    notice.named(), named -> mayBe(named, procedure.order().patient()));
            (fits ? own : foreign).add(notice);
        }
        List<ArchivedStudy> studies = store.of(procedureId);
        Set<String> withdrawn = withdrawnSeries(
                procedureId,
                Stream.concat(
                                own.stream().map(NoticeView::studyUid),
                                studies.stream().map(ArchivedStudy::studyUid))
                        .toList());
        Tally tally = new Tally(own, instances(own), studies, withdrawn);
        Map<String, Long> performed = performedBySeries(procedureId);
        List<StoredImages.Holding> holdings = tally.holdings();
        boolean counted = holdings.stream().anyMatch(holding -> holding.images() != null);
        return new StoredImages(
                procedureId,
                holdings,
                tally.stored(),
                Tally.sum(performed),
                counted ? tally.missing(performed) : null,
                foreign,
                tally.images(),
                studyUids(procedure, own, studies, withdrawn),
                studies);
    }

    @Needs(Permission.VIEW)
    public ArchivedStudy study(long id) {
        return store.get(id);
    }

    /** What an archive has reported comes first, then what the modality said, then what was ordered. */
    private List<String> studyUids(
            RequestedProcedure procedure,
            List<NoticeView> notices,
            List<ArchivedStudy> studies,
            Set<String> withdrawn) {
        Stream<String> asked = studies.stream()
                .filter(study ->
                        study.imageSeries().stream().anyMatch(series -> !withdrawn.contains(series.seriesUid())))
                .sorted(Comparator.comparing(ArchivedStudy::images).reversed())
                .map(ArchivedStudy::studyUid);
        Stream<String> noticed = notices.stream()
                .collect(Collectors.groupingBy(NoticeView::studyUid, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .filter(study -> {
                    List<Notice.Instance> listed = instances(study.getValue());
                    return listed.isEmpty()
                            || listed.stream()
                                    .anyMatch(each -> each.isAvailableImage() && !withdrawn.contains(each.seriesUid()));
                })
                .map(Map.Entry::getKey);
        List<String> held = Stream.concat(asked, noticed).distinct().toList();
        List<String> performed =
                !held.isEmpty() ? held : sql.list(Fragment.of("""
select p.study_uids[1] as uid from scheduled_step s join performed_link l on l.step_id = s.id join performed_step p on p.id = l.performed_id
where s.procedure_id = ? and cardinality(p.study_uids) > 0 and not p.only_documents
group by 1 order by bool_or(p.status = 'COMPLETED') desc, min(p.id)""", procedure.id()), row -> row.text("uid"));
        return performed.isEmpty() ? List.of(procedure.studyUid()) : performed;
    }

    /** The series of these studies that a performed step lists which is not, or no longer, this procedure's. */
    Set<String> withdrawnSeries(long procedureId, List<String> studyUids) {
        return studyUids.isEmpty()
                ? Set.of()
                : Set.copyOf(sql.list(
                        Fragment.of("""
select series_uid from performed_step p join performed_series x on x.performed_id = p.id where p.id = any(performed_in(?::text[]))
group by 1 having not bool_or(exists (select from performed_link l join scheduled_step s on s.id = l.step_id
    where l.performed_id = p.id and s.procedure_id = ?))""", studyUids.toArray(String[]::new), procedureId),
                        row -> row.text("series_uid")));
    }

    boolean mayBe(Performance.NamedPatient named, Patient patient) {
        return patients.mayBe(patient, named.id(), named.name(), named.birthDate(), named.sex());
    }

    private List<Notice.Instance> instances(List<NoticeView> notices) {
        return sql.list(
                Fragment.of(
                        """
    select distinct on (instance_uid, location) * from noticed_instance where notice_id = any(?)
    order by instance_uid, location, notice_id desc""", (Object) notices.stream().mapToLong(NoticeView::id).toArray()),
                row -> new Notice.Instance(
                        row.text("series_uid"),
                        row.text("instance_uid"),
                        row.text("location"),
                        Notice.Availability.valueOf(row.text("availability")),
                        row.flag("document")));
    }

    Map<String, Long> performedBySeries(long procedureId) {
        return sql
                .list(Fragment.of("""
    select series_uid, sum(images + non_images) as objects from performed_series
    where performed_id in (
        select performed_id from performed_link l join scheduled_step s on s.id = l.step_id
        where s.procedure_id = ?)
    group by series_uid""", procedureId), row -> Map.entry(row.text("series_uid"), row.number("objects")))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}
