package org.gantryris.exceptions;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.access.CurrentUser;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Settled;
import org.gantryris.store.Sql;

/** Keeps the exceptions in line with what becomes of messages. */
@ApplicationScoped
public class MessageCases {
    /** On how many exams and patients one group shows, so that a chatty feed does not make its row grow for ever. */
    private static final int MOST_CONCERNED = 100;

    private final Sql sql;
    private final ExceptionCases cases;
    private final CurrentUser user;

    @Inject
    public MessageCases(Sql sql, ExceptionCases cases, CurrentUser user) {
        this.sql = sql;
        this.cases = cases;
        this.user = user;
    }

    void messageSettled(@Observes Settled settled) {
        long id = settled.messageId();
        Outcome outcome = settled.outcome();
        Outcome.Trouble trouble = outcome.trouble();
        if (!outcome.kind().isTaken() && trouble == null) {
            return;
        }
        leaveGroup(id);
        sql.update(
                "update exception_case set resolved_at = now(), resolved_by = ?, resolution = ? where message_id = ? and cause is null and resolved_at is null and reason <> ?",
                user.name(),
                outcome.kind().isTaken() ? "Applied" : "Tried again",
                id,
                outcome.kind() == Outcome.Kind.HELD ? outcome.reason() : "");
        if (trouble != null && outcome.kind() == Outcome.Kind.HELD) {
            cases.raise(heldKind(trouble.content()), id, outcome.reason(), trouble.procedureIds(), List.of());
        } else if (trouble != null) {
            joinGroup(id, outcome.reason(), trouble);
        }
    }

    private static ExceptionCase.Kind heldKind(Outcome.Content content) {
        return switch (content) {
            case ORDER -> ExceptionCase.Kind.HELD_ORDER;
            case REPORT -> ExceptionCase.Kind.UNMATCHED_REPORT;
            case PATIENT -> ExceptionCase.Kind.HELD_PATIENT;
        };
    }

    private void joinGroup(long messageId, String reason, Outcome.Trouble trouble) {
        long caseId = sql.number(
                """
            insert into exception_case as c (kind, cause, reason, message_id, procedure_ids) values ('REFUSED_MESSAGES', ?, ?, ?, ?)
            on conflict (cause) where resolved_at is null do update set
                procedure_ids = (excluded.procedure_ids || c.procedure_ids)[:?], patient_ids = (excluded.patient_ids || c.patient_ids)[:?]
            returning id""",
                trouble.cause(),
                reason,
                messageId,
                trouble.procedureIds().toArray(Long[]::new),
                MOST_CONCERNED,
                MOST_CONCERNED);
        sql.update("insert into refused_message values (?, ?)", messageId, caseId);
    }

    /** The exception goes on to its next message, or ends with its last. */
    private void leaveGroup(long messageId) {
        for (long caseId :
                sql.numbers("delete from refused_message where message_id = ? returning case_id", messageId)) {
            sql.number("select id from exception_case where id = ? for update", caseId);
            int goesOn = sql.update("""
                update exception_case set message_id = m.id, reason = m.reason from inbound_message m
                where exception_case.id = ? and m.id = (select min(message_id) from refused_message where case_id = ?)""", caseId, caseId);
            if (goesOn == 0) {
                sql.update(
                        "update exception_case set resolved_at = now(), resolved_by = ?, resolution = 'No message is left' where id = ? and resolved_at is null",
                        user.name(),
                        caseId);
            }
        }
    }
}
