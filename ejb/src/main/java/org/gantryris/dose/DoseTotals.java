package org.gantryris.dose;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.PlainJson;
import org.gantryris.common.Texts;
import org.gantryris.common.ValueChange;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.site.DoseQuantity;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.site.Station;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Makes the totals of a study anew from their sources. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class DoseTotals {
    private static final String EARLIER = "By an earlier source: ";
    private static final String INSERT = Stream.of(DoseQuantity.values())
            .map(DoseQuantity::column)
            .collect(Collectors.joining(
                    ", ",
                    "insert into study_dose (study_uid, procedure_id, source, report_ids, performed_at, station, events, remark, alert, ",
                    ") values ("));

    private final Sql sql;
    private final DoseStore store;
    private final Orders orders;
    private final SiteStore sites;
    private final Clock clock;

    @Inject
    public DoseTotals(Sql sql, DoseStore store, Orders orders, SiteStore sites, Clock clock) {
        this.sql = sql;
        this.store = store;
        this.orders = orders;
        this.sites = sites;
        this.clock = clock;
    }

    private record Total(
            String studyUid, StudyDose.Source source, List<Long> reportIds, Instant at, String station, DoseSum sum) {}

    /** Of the reports of this study that have no exam, those of each patient apart. */
    void ofUnlinked(String studyUid) {
        sql.update("delete from study_dose where study_uid = ? and procedure_id is null", studyUid);
        Site site = sites.current();
        ofReports(
                        Fragment.of("study_uid = ? and procedure_id is null", studyUid),
                        (one, other) -> one.reading()
                                .patient()
                                .id()
                                .value()
                                .equals(other.reading().patient().id().value()),
                        site)
                .forEach(total -> insert(total, null, alert(total.sum(), null, site)));
    }

    /** Reports come before what was typed, and that before MPPS. One source is never added to another. */
    void ofExam(long procedureId, String why) {
        RequestedProcedure procedure = orders.procedure(procedureId);
        Site site = sites.current();
        Map<String, String> unreviewed = sql
                .list(
                        Fragment.of(
                                "select source, alert from study_dose left join dose_review using (study_uid, alert) where procedure_id = ? and alert <> '' and note is null",
                                procedureId),
                        row -> Map.entry(row.text("source"), row.text("alert")))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, (first, later) -> first));
        String before = StudyDose.describe(sql.list(
                Fragment.of(
                        "with d as (delete from study_dose where procedure_id = ? returning *) select * from d order by id",
                        procedureId),
                StudyDose::amounts));
        List<Total> totals = ofReports(Fragment.of("procedure_id = ?", procedureId), DoseTotals::areOneStudy, site);
        if (totals.stream().allMatch(total -> total.sum().amounts().isEmpty())) {
            List<Long> reportIds =
                    totals.stream().flatMap(total -> total.reportIds().stream()).toList();
            totals = typed(procedure, reportIds)
                    .or(() -> ofMpps(procedure, reportIds))
                    .map(List::of)
                    .orElse(totals);
        }
        totals.forEach(total -> insert(
                total,
                procedure,
                Optional.of(alert(total.sum(), procedure, site))
                        .filter(alert -> !alert.isEmpty())
                        .orElseGet(() -> carriedOver(unreviewed, total.source()))));
        String after = StudyDose.describe(
                totals.stream().map(total -> total.sum().amounts()).toList());
        if (!after.equals(before) || !why.isEmpty()) {
            orders.note(Event.DOSE_RECORDED, procedure, why, ValueChange.of("dose", before, after));
        }
    }

    private List<Total> ofReports(Fragment condition, BiPredicate<DoseReport, DoseReport> together, Site site) {
        List<List<DoseReport>> studies = new ArrayList<>();
        for (DoseReport report : store.where(condition.then("and unread = '' order by id"))) {
            studies.stream()
                    .filter(study -> study.stream().anyMatch(other -> together.test(report, other)))
                    .findFirst()
                    .ifPresentOrElse(study -> study.add(report), () -> studies.add(new ArrayList<>(List.of(report))));
        }
        return studies.stream()
                .map(reports -> new Total(
                        reports.get(0).reading().studyUid(),
                        StudyDose.Source.REPORT,
                        reports.stream().map(DoseReport::id).toList(),
                        reports.stream()
                                .map(DoseReport::time)
                                .min(Comparator.naturalOrder())
                                .orElseThrow(),
                        station(reports.get(0), site),
                        DoseSum.of(reports.stream().map(DoseReport::reading).toList())))
                .toList();
    }

    /** An archive that corrects a study may give its copy a new UID. */
    private static boolean areOneStudy(DoseReport one, DoseReport other) {
        return one.reading().studyUid().equals(other.reading().studyUid()) || one.overlaps(other);
    }

    private static String station(DoseReport report, Site site) {
        String device = report.reading().device();
        return site.stationCalled(device)
                .or(() -> site.station(report.sender()))
                .map(Station::aeTitle)
                .orElse(device);
    }

    private Optional<Total> typed(RequestedProcedure procedure, List<Long> reportIds) {
        return sql.first(
                Fragment.of("select amounts from typed_dose where procedure_id = ?", procedure.id()),
                row -> new Total(
                        procedure.studyUid(),
                        StudyDose.Source.TYPED,
                        reportIds,
                        clock.instant(),
                        "",
                        new DoseSum(Amounts.ofPlain(PlainJson.read(row.text("amounts"))), 0, List.of(), "")));
    }

    private Optional<Total> ofMpps(RequestedProcedure procedure, List<Long> reportIds) {
        return sql.first(
                Fragment.of("select * from mpps_dose where procedure_id = ?", procedure.id()),
                row -> new Total(
                        procedure.studyUid(),
                        StudyDose.Source.MPPS,
                        reportIds,
                        row.instant("performed_at"),
                        row.text("station"),
                        new DoseSum(
                                Amounts.NONE
                                        .with(DoseQuantity.DAP, row.decimal("dap"))
                                        .with(DoseQuantity.FLUOROSCOPY, row.decimal("fluoroscopy")),
                                0,
                                List.of(),
                                "")));
    }

    /** What Gantry knows of an exam's time and station is surer than a device's clock and name. */
    private void insert(Total total, @Nullable RequestedProcedure procedure, String alert) {
        DoseSum sum = total.sum();
        Long id = procedure == null ? null : procedure.id();
        List<Fragment> values = new ArrayList<>(List.of(
                Fragment.of(
                        "?, ?::bigint, ?, ?",
                        total.studyUid(),
                        id,
                        total.source(),
                        total.reportIds().toArray(Long[]::new)),
                Fragment.of(
                        "coalesce((select min(started_at) from scheduled_step where procedure_id = ?::bigint), ?)",
                        id,
                        total.at()),
                Fragment.of("""
            coalesce((select min(performed_on) from scheduled_step where procedure_id = ?::bigint), nullif(?, ''),
                (select min(stations[1]) from scheduled_step where procedure_id = ?::bigint and cardinality(stations) = 1), '')""", id, total.station(), id),
                Fragment.of("nullif(?, 0), ?, ?", sum.eventCount(), sum.remark(), alert)));
        Stream.of(DoseQuantity.values())
                .forEach(quantity ->
                        values.add(Fragment.of("?::numeric", sum.amounts().get(quantity))));
        Fragment insert = Fragment.join(", ", values).within(INSERT, ")");
        sql.update(insert.text(), insert.values().toArray());
    }

    /** Another source with a lower dose is no review. */
    private static String carriedOver(Map<String, String> unreviewed, StudyDose.Source source) {
        return unreviewed.entrySet().stream()
                .filter(open ->
                        open.getValue().startsWith(EARLIER) || !open.getKey().equals(source.name()))
                .map(open -> open.getValue().startsWith(EARLIER) ? open.getValue() : EARLIER + open.getValue())
                .findFirst()
                .orElse("");
    }

    private static String alert(DoseSum sum, @Nullable RequestedProcedure procedure, Site site) {
        Map<DoseQuantity, BigDecimal> thresholds = new TreeMap<>(site.settings().doseThresholds());
        Optional.ofNullable(procedure)
                .flatMap(known -> site.procedure(known.code().value()))
                .ifPresent(entry -> thresholds.putAll(entry.dose().review()));
        List<String> reasons = new ArrayList<>();
        thresholds.forEach((quantity, threshold) -> {
            BigDecimal value = sum.amounts().get(quantity);
            if (value != null && value.compareTo(threshold) > 0) {
                reasons.add(quantity.describe(value) + " is above " + DoseQuantity.rounded(threshold) + ".");
            }
        });
        List<String> warnings = sum.events().stream()
                .map(DoseEvent::alert)
                .filter(alert -> !alert.isEmpty())
                .toList();
        if (!warnings.isEmpty()) {
            reasons.add(warnings.get(warnings.size() - 1)
                    + (warnings.size() > 1 ? " It warned " + warnings.size() + " times in all." : ""));
        }
        return Texts.cut(String.join(" ", reasons));
    }
}
