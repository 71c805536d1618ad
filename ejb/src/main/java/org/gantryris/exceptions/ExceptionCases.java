package org.gantryris.exceptions;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.sql.SQLException;
import java.util.List;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.audit.Action;
import org.gantryris.audit.Audit;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Settled;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;

/** The list of open exceptions. */
@ApplicationScoped
public class ExceptionCases {
    private static final String OPEN = """
            select *, coalesce(performed_id, step_id, message_id) as subject_id
            from exception_case where resolved_at is null""";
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

    /** Does nothing if the same case is open already. */
    public void raise(ExceptionCase.Kind kind, long subjectId, String reason) {
        sql.update(
                "insert into exception_case (kind, reason, " + kind.subject().column
                        + ") values (?, ?, ?) on conflict do nothing",
                kind,
                reason,
                subjectId);
    }

    /** Closes every open case about the subject. */
    public void resolve(ExceptionCase.Subject subject, long subjectId, String resolution) {
        sql.update(RESOLVE + subject.column + " = ?", user.name(), resolution, subjectId);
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
    public List<ExceptionCase> open(Page page) {
        return sql.list(Fragment.of(OPEN + " order by id desc").paged(page), ExceptionCases::read);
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
        return new ExceptionCase(
                row.number("id"),
                ExceptionCase.Kind.valueOf(row.text("kind")),
                row.instant("raised_at"),
                row.text("reason"),
                row.number("subject_id"));
    }

    void messageSettled(@Observes Settled settled) {
        Outcome.Hold hold = settled.outcome().hold();
        if (hold != null) {
            raise(
                    hold.content() == Outcome.Content.REPORT
                            ? ExceptionCase.Kind.UNMATCHED_REPORT
                            : ExceptionCase.Kind.HELD_ORDER,
                    settled.messageId(),
                    settled.outcome().reason());
        } else if (settled.outcome().kind() == Outcome.Kind.APPLIED) {
            resolve(ExceptionCase.Subject.MESSAGE, settled.messageId(), "Applied");
        }
    }
}
