package org.gantryris.audit;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.Page;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Searches and prunes the audit. */
@ApplicationScoped
@Needs(Permission.AUDIT)
public class AuditLog {
    /** The actor of every backup. */
    public static final String BACKUP = "gantry backup";

    private static final int EXPORTED_AT_ONCE = 500;
    private static final int PRUNED_AT_ONCE = 20_000;
    private static final Duration SHORT_PERIOD = Duration.ofDays(93);

    /** The patients of the inner query, with the records that were merged into them. */
    private static final String OF_PATIENTS = """
            patients && array(with recursive same (id) as (%s
                union select retired_from from patient_identifier i join same on i.patient_id = same.id)
            select id from same where id is not null)""";

    private final Sql sql;
    private final Audit audit;
    private final Clock clock;

    @Inject
    public AuditLog(Sql sql, Audit audit, Clock clock) {
        this.sql = sql;
        this.audit = audit;
        this.clock = clock;
    }

    /** Null leaves a key open. The patient is Gantry's own key, and the patient ID the hospital's. */
    public record Filter(
            @Nullable Long patient,
            @Nullable String patientId,
            @Nullable String user,
            @Nullable Action action,
            @Nullable Instant from,
            @Nullable Instant until) {
        boolean hasShortPeriod() {
            return from != null
                    && until != null
                    && Duration.between(from, until).compareTo(SHORT_PERIOD) <= 0;
        }

        String whom() {
            return Stream.of(patient, patientId, user)
                    .filter(Objects::nonNull)
                    .map(Object::toString)
                    .collect(Collectors.joining(" "));
        }
    }

    public record Entry(
            long id,
            Instant at,
            Action action,
            String user,
            String address,
            List<String> patientIds,
            String accessionNumber,
            String detail) {}

    /** Newest first. */
    @AboutNobody // It writes its own record.
    public List<Entry> search(Filter filter, Page page) {
        List<Entry> entries = read(filter, null, page);
        audit.record(Action.AUDIT_READ, filter.whom());
        return entries;
    }

    /** One stretch of an export, newest first. Null asks for the first, which is audited for all. */
    @AboutNobody
    public List<Entry> exportBefore(Filter filter, @Nullable Long id) {
        if (id == null) {
            audit.record(Action.AUDIT_READ, ("export " + filter.whom()).strip());
        }
        return read(filter, id, Page.first(EXPORTED_AT_ONCE));
    }

    private List<Entry> read(Filter filter, @Nullable Long beforeId, Page page) {
        List<Fragment> conditions = Stream.of(
                        Fragment.of(OF_PATIENTS.formatted("select ?::bigint"), filter.patient()),
                        Fragment.of(
                                OF_PATIENTS.formatted("select patient_id from patient_identifier where value = ?"),
                                filter.patientId()),
                        Fragment.of("id < ?", beforeId),
                        Fragment.of("actor = ?", filter.user()),
                        Fragment.of("action = ?", filter.action()),
                        Fragment.of("at >= ?", filter.from()),
                        Fragment.of("at < ?", filter.until()))
                .filter(Fragment::hasAllValues)
                .toList();
        // Sorting on an expression keeps the planner from reading the whole table backwards for a few rows.
        boolean isNarrow =
                filter.patient() != null || filter.patientId() != null || (beforeId == null && filter.hasShortPeriod());
        String order = isNarrow ? " order by id + 0 desc" : " order by id desc";
        return sql.list(
                Fragment.allOf(conditions).within("", order).paged(page).within("""
                select a.*, array(select patient_id from patient where id = any(a.patients)) as patient_ids,
                    (select accession_number from requested_procedure where id = a.procedure_id) as accession_number
                from (select * from audit where\s""", ") a order by id desc"),
                row -> new Entry(
                        row.number("id"),
                        row.instant("at"),
                        Action.valueOf(row.text("action")),
                        row.text("actor"),
                        row.text("address"),
                        row.texts("patient_ids"),
                        row.text("accession_number"),
                        row.text("detail")));
    }

    /** Records are in the order of their times, so only the first few need a look. */
    public void forgetOlderThan(Duration retention) {
        sql.update(
                "delete from audit where id in (select id from audit order by id limit ?) and at < ? and (select at from audit order by id limit 1) < ?",
                PRUNED_AT_ONCE,
                clock.instant().minus(retention),
                clock.instant().minus(retention));
    }
}
