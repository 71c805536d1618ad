package org.gantryris.exceptions;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.audit.Action;
import org.gantryris.audit.Audit;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** The list of open exceptions. */
@ApplicationScoped
public class ExceptionCases {
    private static final String OPEN = """
            select *, coalesce(performed_id, step_id, procedure_id, patient_id, message_id, study_id, dose_id) as subject_id,
                array(select unnest(patient_ids) union select patient_id from scheduled_step where procedure_id = any(procedure_ids)) as patients,
                (select count(*) from refused_message where case_id = exception_case.id) as messages
            from exception_case where resolved_at is null""";

    /** The records that were merged into the patient count too. */
    private static final String OF_PATIENT = """
            (procedure_ids && array(select procedure_id from scheduled_step where patient_id = ?)
                or patient_ids && array(select ?::bigint union select retired_from from patient_identifier where patient_id = ? and retired_from is not null))""";

    private static final String RESOLVE = """
            update exception_case set resolved_at = now(), resolved_by = ?, resolution = ?
            where resolved_at is null and\s""";

    private final Sql sql;
    private final Audit audit;
    private final CurrentUser user;

    @Inject
    public ExceptionCases(Sql sql, Audit audit, CurrentUser user) {
        this.sql = sql;
        this.audit = audit;
        this.user = user;
    }

    /** Null leaves a key open. The keys are Gantry's own. */
    public record Filter(@Nullable Long procedure, @Nullable Long patient, ExceptionCase.@Nullable Severity severity) {
        public static final Filter NONE = new Filter(null, null, null);
    }

    public void raise(ExceptionCase.Kind kind, long subjectId, String reason) {
        raise(kind, subjectId, reason, List.of(), List.of());
    }

    /** Does nothing if the same case is open already. The database adds the exams and patients of the subject itself. */
    public void raise(
            ExceptionCase.Kind kind, long subjectId, String reason, List<Long> procedures, List<Long> patients) {
        sql.update(
                "insert into exception_case (kind, reason, procedure_ids, patient_ids, " + kind.subject().column
                        + ") values (?, ?, ?, ?, ?) on conflict do nothing",
                kind,
                reason,
                procedures.toArray(Long[]::new),
                patients.toArray(Long[]::new),
                subjectId);
    }

    /** For a doubt that is found again and again: once a user has dismissed it, it stays so. */
    public void raiseOnce(
            ExceptionCase.Kind kind, long subjectId, String reason, List<Long> procedures, List<Long> patients) {
        if (sql.numbers(
                        "select id from exception_case where kind = ? and " + kind.subject().column + " = ?",
                        kind,
                        subjectId)
                .isEmpty()) {
            raise(kind, subjectId, reason, procedures, patients);
        }
    }

    /** Shows an open case on a further exam. */
    public void extend(ExceptionCase.Kind kind, long subjectId, long procedureId, String hint) {
        sql.update(
                "update exception_case set procedure_ids = procedure_ids || ?::bigint, reason = reason || '. ' || ? where resolved_at is null and ? <> all(procedure_ids) and kind = ? and "
                        + kind.subject().column + " = ?",
                procedureId,
                hint,
                procedureId,
                kind,
                subjectId);
    }

    public void resolve(ExceptionCase.Kind kind, long subjectId, String resolution) {
        sql.queue(Fragment.of(
                RESOLVE + "kind = ? and " + kind.subject().column + " = ?", user.name(), resolution, kind, subjectId));
    }

    /** Closes every open case about the subject. */
    public void resolve(ExceptionCase.Subject subject, long subjectId, String resolution) {
        sql.queue(Fragment.of(RESOLVE + subject.column + " = ?", user.name(), resolution, subjectId));
    }

    /** Closes a case and changes nothing else. */
    @Atomic
    @Needs(Permission.RESOLVE)
    public void dismiss(long id, String reason) {
        Refusal.requireReason("reason", reason);
        if (sql.update(RESOLVE + "id = ?", user.name(), reason, id) == 0) {
            throw Refusal.unknown("unknown-open-exception", "open exception %s", id);
        }
        audit.record(Action.DISMISSED, "exception " + id + ": " + reason);
    }

    /** Newest first. */
    @Needs(Permission.VIEW)
    public List<ExceptionCase> open(Filter filter, Page page) {
        ExceptionCase.Severity severity = filter.severity();
        List<Fragment> conditions = Stream.of(
                        Fragment.of("?::bigint = any(procedure_ids)", filter.procedure()),
                        Fragment.of(OF_PATIENT, filter.patient(), filter.patient(), filter.patient()),
                        Fragment.of("kind = any(?)", (Object)
                                (severity == null ? null : kinds(kind -> kind.severity() == severity))))
                .filter(Fragment::hasAllValues)
                .toList();
        return sql.list(
                Fragment.allOf(conditions)
                        .within(OPEN + " and ", " order by id desc")
                        .paged(page),
                ExceptionCases::read);
    }

    /** Oldest first. */
    @Needs(Permission.VIEW)
    public List<ExceptionCase> openOfKind(ExceptionCase.Kind kind, Page page) {
        return sql.list(Fragment.of(OPEN + " and kind = ? order by id", kind).paged(page), ExceptionCases::read);
    }

    /** Those about a message that was held or refused as a report, whose reason has these words. Oldest first. */
    @Needs(Permission.VIEW)
    public List<ExceptionCase> openReportsSaying(String words, Page page) {
        return sql.list(
                Fragment.of(
                                OPEN
                                        + " and kind in ('UNMATCHED_REPORT', 'REFUSED_MESSAGES') and strpos(reason, ?) > 0 order by id",
                                words)
                        .paged(page),
                ExceptionCases::read);
    }

    /** By severity, then newest first. */
    @Needs(Permission.VIEW)
    public List<ExceptionCase> worstFirst(Page page) {
        return sql.list(
                Fragment.of(
                                OPEN + " order by kind <> all(?), kind = any(?), id desc",
                                kinds(kind -> kind.severity() == ExceptionCase.Severity.HIGH),
                                kinds(kind -> kind.severity() == ExceptionCase.Severity.LOW))
                        .paged(page),
                ExceptionCases::read);
    }

    private static String[] kinds(Predicate<ExceptionCase.Kind> wanted) {
        return Arrays.stream(ExceptionCase.Kind.values())
                .filter(wanted)
                .map(Enum::name)
                .toArray(String[]::new);
    }

    @Needs(Permission.VIEW)
    public ExceptionCase get(long id) {
        return sql.first(Fragment.of(OPEN + " and id = ?", id), ExceptionCases::read)
                .orElseThrow(() -> Refusal.unknown("unknown-open-exception", "open exception %s", id));
    }

    public long count() {
        return sql.number("select count(*) from exception_case where resolved_at is null");
    }

    private static ExceptionCase read(Row row) throws SQLException {
        ExceptionCase.Kind kind = ExceptionCase.Kind.valueOf(row.text("kind"));
        return new ExceptionCase(
                row.number("id"),
                kind,
                kind.severity(),
                row.instant("raised_at"),
                row.text("reason"),
                row.number("subject_id"),
                row.numbers("procedure_ids"),
                row.numbers("patients"),
                row.number("messages"));
    }

    /** Of this kind and subject. */
    public Optional<String> openReason(ExceptionCase.Kind kind, long subjectId) {
        return Optional.ofNullable(openReasons(kind, List.of(subjectId)).get(subjectId));
    }

    /** By the subject's key. */
    public Map<Long, String> openReasons(ExceptionCase.Kind kind, List<Long> subjectIds) {
        String subject = kind.subject().column;
        return sql
                .list(
                        Fragment.of(
                                "select " + subject
                                        + ", reason from exception_case where resolved_at is null and kind = ? and "
                                        + subject + " = any(?)",
                                kind,
                                subjectIds.toArray(Long[]::new)),
                        row -> Map.entry(row.number(subject), row.text("reason")))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, (first, later) -> first));
    }
}
