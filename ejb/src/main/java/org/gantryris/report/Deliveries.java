package org.gantryris.report;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.outbox.Backlog;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Where each report has and has not arrived. */
@ApplicationScoped
public class Deliveries {
    private static final String FROM = "from report_delivery d left join outbox o on o.id = d.outbox_id";

    /** What a later version has made good no longer matters. */
    private static final String IS_OWED = """
     (d.settled_at is null or d.skipped) and not exists (select from report_delivery later
       where (later.procedure_id, later.protocol, later.destination) = (d.procedure_id, d.protocol, d.destination) and later.version > d.version)""";

    private final Sql sql;
    private final SiteStore sites;
    private final ExceptionCases cases;
    private final Clock clock;

    @Inject
    public Deliveries(Sql sql, SiteStore sites, ExceptionCases cases, Clock clock) {
        this.sql = sql;
        this.sites = sites;
        this.cases = cases;
        this.clock = clock;
    }

    public enum State {
        DELIVERED,
        WAITING,
        REFUSED,
        SKIPPED
    }

    /** The time is that of the delivery, or else of queueing. */
    public record Delivery(long procedureId, int version, String destination, State state, Instant at, String reason)
            implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            mentions.procedure(procedureId);
        }
    }

    /** For each version and destination. Of several messages, the one that has fared worst counts. */
    @Needs(Permission.VIEW)
    public List<Delivery> of(long procedureId) {
        return sql.list(
                Fragment.of("""
      select distinct on (version, d.destination, d.protocol) version, d.destination, coalesce(settled_at, d.queued_at) as at,
        case when skipped then 'SKIPPED' when o.refusal is not null then 'REFUSED' when settled_at is null then 'WAITING' else 'DELIVERED' end as state,
        case when settled_at is null then coalesce(o.refusal, case when %s then 'An earlier message about the patient was refused' end,
          (select failure from outbox_queue q where (q.protocol, q.destination) = (d.protocol, d.destination))) end as reason
      %s where procedure_id = ? order by version desc, d.destination, d.protocol, skipped desc, o.refusal is null, settled_at desc""".formatted(Backlog.HELD_BACK, FROM), procedureId),
                row -> new Delivery(
                        procedureId,
                        (int) row.number("version"),
                        row.text("destination"),
                        State.valueOf(row.text("state")),
                        row.instant("at"),
                        row.text("reason")));
    }

    /** Raises an exception for a report that is refused, held back, skipped or late, and closes it once all have it. */
    @Atomic
    public void flag() {
        Instant overdue =
                clock.instant().minus(sites.current().settings().alerts().queueAge());
        sql.list(
                        Fragment.of(
                                "update report_delivery set flagged = true where outbox_id in (select outbox_id " + FROM
                                        + " where not flagged and " + IS_OWED
                                        + " and (skipped or o.refusal is not null or d.queued_at < ? or "
                                        + Backlog.HELD_BACK + ") limit 200) returning procedure_id, destination",
                                overdue),
                        row -> Map.entry(row.number("procedure_id"), row.text("destination")))
                .forEach(owed -> cases.raise(
                        ExceptionCase.Kind.UNDELIVERED_REPORT,
                        owed.getKey(),
                        "The report has not reached " + owed.getValue()
                                + "; if it is urgent, tell the referrer another way"));
        sql.numbers(
                        "select procedure_id from exception_case c where resolved_at is null and kind = 'UNDELIVERED_REPORT' and not exists (select from report_delivery d where d.procedure_id = c.procedure_id and (d.settled_at is null or "
                                + IS_OWED + "))")
                .forEach(procedureId ->
                        cases.resolve(ExceptionCase.Kind.UNDELIVERED_REPORT, procedureId, "It has been delivered"));
    }
}
