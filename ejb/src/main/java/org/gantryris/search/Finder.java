package org.gantryris.search;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Identifier;
import org.gantryris.common.Mentions;
import org.gantryris.patient.PatientView;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Runs searches, and reads in one statement what their results show beside the usual views. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class Finder {
    private final Sql sql;

    @Inject
    public Finder(Sql sql) {
        this.sql = sql;
    }

    /** Without a time it goes by key. */
    public record Order(@Nullable TimeKey time, boolean descending) {
        public static final Order NEWEST_FIRST = new Order(null, true);
    }

    /** A record's last change. Its number grows with each. */
    @AboutNobody
    public record Version(long number, Instant at) {}

    /** The keys are those of the record that it was merged into, and of those merged into it. */
    public record PatientRecord(
            PatientView patient,
            Version version,
            @Nullable Long survivor,
            List<Long> retired,
            List<Identifier> formerIds)
            implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            patient.mention(mentions);
        }
    }

    /** What an exam's steps do not tell. */
    @AboutNobody
    public record ExamFacts(
            long procedureId,
            Version version,
            String placerIssuer,
            @Nullable Identifier fillerNumber) {}

    @AboutNobody
    public record Series(long procedureId, String uid, String modality, String description, long instances) {}

    /** The last key of the page before, if the order is by key, keeps its place while records come and go. */
    public List<Long> keys(
            Listing listing, Fragment criteria, Order order, @Nullable Long after, int offset, int limit) {
        String direction = order.descending() ? " desc" : "";
        Fragment query = criteria.within("select " + listing.key + " from " + listing.source + " and ", "")
                .then(
                        after == null
                                ? Fragment.of("")
                                : Fragment.of("and " + listing.key + (order.descending() ? " < ?" : " > ?"), after))
                .then(
                        "order by "
                                + (order.time() == null
                                        ? ""
                                        : order.time().value(listing) + direction + " nulls last, ")
                                + listing.key + direction + " offset ? limit ?",
                        offset,
                        limit);
        return sql.list(query, row -> row.number("id"));
    }

    public long count(Listing listing, Fragment criteria) {
        return sql.list(
                        criteria.within("select count(*) from " + listing.source + " and ", ""),
                        row -> row.number("count"))
                .get(0);
    }

    public List<PatientRecord> patients(Collection<Long> keys) {
        return sql.list(
                Fragment.of("select " + PatientView.COLUMNS + """
        , p.merged_into, changed.*, former.* from patient p left join lateral (select h.id as change, h.at from %s order by h.id desc limit 1) changed on true,
        lateral (select coalesce(array_agg(distinct retired_from) filter (where retired_from is not null), '{}') as retired,
            array_agg(value) as former_values, array_agg(issuer) as former_issuers
            from patient_identifier where patient_id = p.id and (value, issuer) <> (p.patient_id, p.issuer)) former
        where p.id = any(?)""".formatted(Listing.PATIENTS.changes()), (Object)
                        keys.toArray(Long[]::new)),
                row -> {
                    List<String> values = row.texts("former_values");
                    List<String> issuers = row.texts("former_issuers");
                    return new PatientRecord(
                            PatientView.read(row),
                            version(row),
                            row.numberOrNull("merged_into"),
                            row.numbers("retired"),
                            IntStream.range(0, values.size())
                                    .mapToObj(i -> new Identifier(values.get(i), issuers.get(i)))
                                    .toList());
                });
    }

    public Map<Long, ExamFacts> exams(Collection<Long> keys) {
        return sql
                .list(
                        Fragment.of("""
        select r.id, o.placer_issuer, o.filler_number, o.filler_issuer, changed.* from requested_procedure r join imaging_order o on o.id = r.order_id
        left join lateral (select h.id as change, h.at from %s order by h.id desc limit 1) changed on true
        where r.id = any(?)""".formatted(Listing.EXAMS.changes()), (Object) keys.toArray(Long[]::new)),
                        row -> new ExamFacts(
                                row.number("id"),
                                version(row),
                                row.text("placer_issuer"),
                                Identifier.ofNullable(row.textOrNull("filler_number"), row.text("filler_issuer"))))
                .stream()
                .collect(Collectors.toMap(ExamFacts::procedureId, facts -> facts));
    }

    /** As the exams' performed steps list them. */
    public List<Series> series(Collection<Long> procedureIds) {
        return sql.list(
                Fragment.of("""
        select s.procedure_id, x.series_uid, min(p.modality) as modality, min(x.description) as description, max(x.images + x.non_images) as instances
        from scheduled_step s join performed_link l on l.step_id = s.id join performed_step p on p.id = l.performed_id
        join performed_series x on x.performed_id = p.id where s.procedure_id = any(?) group by 1, 2 order by min(p.id), min(x.position)""", (Object) procedureIds.toArray(Long[]::new)),
                row -> new Series(
                        row.number("procedure_id"),
                        row.text("series_uid"),
                        row.text("modality"),
                        row.text("description"),
                        row.number("instances")));
    }

    private static Version version(Row row) throws SQLException {
        return new Version(row.number("change"), requireNonNullElse(row.instantOrNull("at"), Instant.EPOCH));
    }
}
