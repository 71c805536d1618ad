package org.gantryris.figures;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.Page;
import org.gantryris.dose.DoseViews;
import org.gantryris.dose.StudyDose;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.schedule.Interval;
import org.gantryris.site.DoseQuantity;
import org.gantryris.site.Modalities;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** The dose of many exams, one quantity at a time. Dose without an exam has no procedure, and is left out. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class DoseFigures {
    private static final int FEWEST_FOR_OUTLIERS = 8;
    private static final int MOST_OUTLIERS = 20;
    private static final int FEWEST_POINTS = 5;
    private static final String QUARTILES = """
        ) g, lateral (select percentile_cont(array[0.25, 0.5, 0.75]) within group (order by dose) as q from unnest(doses) dose) p""";
    private static final String COUNTS =
            ", cardinality(doses) as exams, q[1] as low, q[2] as median, q[3] as high from (";

    private final Sql sql;
    private final SiteStore sites;
    private final DoseViews doses;
    private final StepViews steps;

    @Inject
    public DoseFigures(Sql sql, SiteStore sites, DoseViews doses, StepViews steps) {
        this.sql = sql;
        this.sites = sites;
        this.doses = doses;
        this.steps = steps;
    }

    /** Both days count. An empty code or station stands for all. */
    public record Query(DoseQuantity quantity, LocalDate first, LocalDate last, String code, String station) {}

    public record Quartiles(long exams, BigDecimal lowerQuartile, BigDecimal median, BigDecimal upperQuartile) {
        /** Tukey's fence. */
        double fence() {
            return upperQuartile.doubleValue()
                    + 1.5 * upperQuartile.subtract(lowerQuartile).doubleValue();
        }
    }

    /** The level is null if the site has set none. */
    @AboutNobody
    public record Distribution(
            String code,
            String station,
            boolean child,
            Quartiles quartiles,
            @Nullable BigDecimal referenceLevel) {
        public boolean isAboveLevel() {
            return referenceLevel != null && quartiles.median().compareTo(referenceLevel) > 0;
        }
    }

    /** Of the day, week or month that begins on that day. */
    @AboutNobody
    public record TrendPoint(LocalDate from, boolean child, Quartiles quartiles) {}

    public List<Distribution> distributions(Query query) {
        Site site = sites.current();
        return sql.list(
                exams(query)
                        .within(
                                "select code, station, child" + COUNTS + "select code, station, child, array_agg("
                                        + query.quantity().column() + ") as doses from study_dose where ",
                                " group by 1, 2, 3" + QUARTILES + " order by 1, 3, 2"),
                row -> {
                    boolean child = row.flag("child");
                    return new Distribution(
                            row.text("code"),
                            row.text("station"),
                            child,
                            quartiles(row),
                            site.procedure(row.text("code"))
                                    .map(entry -> (child
                                                    ? entry.dose().child()
                                                    : entry.dose().adult())
                                            .get(query.quantity()))
                                    .orElse(null));
                });
    }

    /** By month, or by week or day where that gives too few points. */
    public List<TrendPoint> trend(Query query) {
        List<TrendPoint> points = List.of();
        for (String unit : List.of("month", "week", "day")) {
            points = sql.list(
                    Fragment.of(
                                    "select day, child" + COUNTS
                                            + "select date_trunc(?, performed_at at time zone ?)::date as day, child, array_agg("
                                            + query.quantity().column() + ") as doses from study_dose where",
                                    unit,
                                    sites.current().zone().getId())
                            .then(exams(query))
                            .then("group by 1, 2" + QUARTILES + " order by 1, 2"),
                    row -> new TrendPoint(requireNonNull(row.date("day")), row.flag("child"), quartiles(row)));
            if (points.stream().map(TrendPoint::from).distinct().count() >= FEWEST_POINTS) {
                break;
            }
        }
        return points;
    }

    /** The exams that are furthest above the others of their procedure, station and age. */
    public List<StudyDose> outliers(Query query, List<Distribution> distributions) {
        List<Distribution> large = distributions.stream()
                .filter(each -> each.quartiles().exams() >= FEWEST_FOR_OUTLIERS
                        && each.quartiles().fence() > 0)
                .toList();
        String dose = query.quantity().column();
        Fragment worst = Fragment.of(
                        "select array(select id from study_dose join unnest(?::text[], ?::text[], ?::boolean[], ?::float8[]) f (code, station, child, fence) using (code, station, child) where "
                                + dose + " > fence and",
                        large.stream().map(Distribution::code).toArray(String[]::new),
                        large.stream().map(Distribution::station).toArray(String[]::new),
                        large.stream().map(Distribution::child).toArray(Boolean[]::new),
                        large.stream()
                                .mapToDouble(each -> each.quartiles().fence())
                                .toArray())
                .then(exams(query))
                .then("order by " + dose + " / fence desc limit ?) as ids", MOST_OUTLIERS);
        Long[] ids = sql.list(worst, row -> row.numbers("ids")).get(0).toArray(Long[]::new);
        return doses.where(Fragment.of("id = any(?) order by array_position(?::bigint[], id)", ids, ids));
    }

    /** The finished steps with radiation whose exam has no dose, the newest first. */
    public List<StepView> withoutDose(Query query, Page page) {
        Interval period = Periods.of(query.first(), query.last(), sites.current());
        return steps.where(Fragment.of(
                        """
        s.id = any(array(select id from scheduled_step own
            where finished_at >= ? and finished_at < ? and status = 'COMPLETED' and modality = any(?)
                and ? in ('', coalesce(performed_on, stations[1]))
                and not exists (select from study_dose where procedure_id = own.procedure_id
                    and coalesce(dlp, ctdi_vol, dap, reference_point, agd_left, agd_right, activity, fluoroscopy, nullif(length(remark), 0)) is not null)
            order by finished_at desc""",
                        period.start(),
                        period.end(),
                        Modalities.ionising().toArray(String[]::new),
                        query.station())
                .paged(page)
                .then(")) order by s.finished_at desc"));
    }

    /** The DLP of an exam with two phantoms compares with no other. */
    private Fragment exams(Query query) {
        Interval period = Periods.of(query.first(), query.last(), sites.current());
        return Fragment.of(
                "performed_at >= ? and performed_at < ? and code is not null and ? in ('', code) and ? in ('', station) and "
                        + query.quantity().column() + " is not null"
                        + (query.quantity() == DoseQuantity.DLP ? " and dlp_head is null" : ""),
                period.start(),
                period.end(),
                query.code(),
                query.station());
    }

    private static Quartiles quartiles(Row row) throws SQLException {
        return new Quartiles(row.number("exams"), rounded(row, "low"), rounded(row, "median"), rounded(row, "high"));
    }

    private static BigDecimal rounded(Row row, String column) throws SQLException {
        return new BigDecimal(DoseQuantity.rounded(requireNonNull(row.real(column))));
    }
}
