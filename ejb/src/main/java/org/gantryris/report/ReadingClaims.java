package org.gantryris.report;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Set;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Who is reading an exam, so that two do not. The pages keep to it; programs may write drafts as they always could. */
@ApplicationScoped
@Atomic
@Needs(Permission.REPORT)
public class ReadingClaims {
    /** Of a procedure r: whoever has opened it lately, or else has left a draft that waits for nobody. */
    static final String HOLDER = """
     coalesce((select claimed_by from report_claim where procedure_id = r.id and claimed_at > now() - interval '2 hours'),
       (select nullif(saved_by, '') from report_draft where procedure_id = r.id and not submitted and text <> ''), '')""";

    private final Sql sql;
    private final Orders orders;
    private final CurrentUser user;

    @Inject
    public ReadingClaims(Sql sql, Orders orders, CurrentUser user) {
        this.sql = sql;
        this.orders = orders;
        this.user = user;
    }

    /** The user name, or an empty text. */
    @AboutNobody
    public String holder(long procedureId) {
        return sql.first(
                        Fragment.of(
                                "select " + HOLDER + " as holder from requested_procedure r where id = ?", procedureId),
                        row -> row.text("holder"))
                .orElseThrow(() -> Refusal.unknown("unknown-procedure", "procedure %s", procedureId));
    }

    /** Claims an exam that waits to be read, unless another holds it. The user's earlier claim ends. Returns whether they may write. */
    public boolean claim(long procedureId) {
        RequestedProcedure procedure = orders.procedure(procedureId);
        if (isAnothers(procedureId)) {
            return false;
        }
        if (procedure.hasBegun() && !procedure.isReported() && !isOwnSubmission(procedureId)) {
            hold(procedureId);
        }
        return true;
    }

    public boolean isAnothers(long procedureId) {
        return !Set.of("", user.name()).contains(holder(procedureId));
    }

    private boolean isOwnSubmission(long procedureId) {
        return !sql.numbers(
                        "select 1 from report_draft where procedure_id = ? and submitted and (saved_by = ? or not ?)",
                        procedureId,
                        user.name(),
                        user.may(Permission.APPROVE))
                .isEmpty();
    }

    public void takeOver(long procedureId) {
        RequestedProcedure procedure = orders.procedure(procedureId);
        if (isAnothers(procedureId)) {
            orders.note(Event.READING_TAKEN_OVER, procedure, "From " + holder(procedureId));
        }
        hold(procedureId);
    }

    public void release(long procedureId) {
        sql.update("delete from report_claim where procedure_id = ? and claimed_by = ?", procedureId, user.name());
    }

    private void hold(long procedureId) {
        sql.update("delete from report_claim where claimed_by = ? or procedure_id = ?", user.name(), procedureId);
        sql.update("insert into report_claim values (?, ?, now())", procedureId, user.name());
    }
}
