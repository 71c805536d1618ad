package org.gantryris.outbox;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.audit.Action;
import org.gantryris.audit.Audit;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** The outbox as its users see and steer it. */
@ApplicationScoped
@Needs(Permission.WATCH_INTERFACES)
public class Queues {
    private final Sql sql;
    private final Audit audit;
    private final SiteStore sites;
    private final jakarta.enterprise.inject.Instance<Courier> couriers;

    @Inject
    public Queues(Sql sql, Audit audit, SiteStore sites, jakarta.enterprise.inject.Instance<Courier> couriers) {
        this.sql = sql;
        this.audit = audit;
        this.sites = sites;
        this.couriers = couriers;
    }

    /** A queue that is no longer in the set-up is listed while it has messages. */
    @AboutNobody
    public record Queue(
            String protocol,
            String destination,
            boolean inSetUp,
            long waiting,
            long parked,
            @Nullable Instant oldest,
            @Nullable Instant lastAnswer,
            @Nullable String failure,
            @Nullable Instant retryAt) {}

    public enum State {
        WAITING,
        HELD_BACK,
        PARKED
    }

    public record Message(
            long id,
            Instant queuedAt,
            String label,
            @Nullable Long patient,
            String patientId,
            State state,
            String refusal)
            implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            if (patient == null) {
                mentions.patientId(patientId);
            } else {
                mentions.patient(patient);
            }
        }
    }

    public List<Queue> list() {
        Site site = sites.current();
        List<Recipient> known = couriers.stream()
                .flatMap(courier ->
                        courier.destinations(site).stream().map(name -> new Recipient(courier.protocol(), name)))
                .toList();
        return sql.list(
                Fragment.of(
                        """
                select * from (select *, true as in_set_up from unnest(?::text[], ?::text[]) r (protocol, destination)) r
                full join (select protocol, destination, count(*) - count(refusal) as waiting, count(refusal) as parked,
                    min(queued_at) as oldest from outbox group by 1, 2) o using (protocol, destination)
                left join outbox_queue using (protocol, destination) order by destination, protocol""",
                        known.stream().map(Recipient::protocol).toArray(String[]::new),
                        known.stream().map(Recipient::name).toArray(String[]::new)),
                row -> new Queue(
                        row.text("protocol"),
                        row.text("destination"),
                        row.flag("in_set_up"),
                        row.number("waiting"),
                        row.number("parked"),
                        row.instantOrNull("oldest"),
                        row.instantOrNull("delivered_at"),
                        row.textOrNull("failure"),
                        row.instantOrNull("retry_at")));
    }

    /** Oldest first. */
    public List<Message> messages(Recipient of, Page page) {
        return sql.list(
                Fragment.of(
                                "select id, queued_at, label, patient_id, refusal, (select patient_id from patient where id = o.patient_id) as hospital_id, case when refusal is not null then 'PARKED' when "
                                        + Backlog.HELD_BACK
                                        + " then 'HELD_BACK' else 'WAITING' end as state from outbox o where protocol = ? and destination = ? order by id",
                                of.protocol(),
                                of.name())
                        .paged(page),
                row -> new Message(
                        row.number("id"),
                        row.instant("queued_at"),
                        row.text("label"),
                        row.numberOrNull("patient_id"),
                        row.text("hospital_id"),
                        State.valueOf(row.text("state")),
                        row.text("refusal")));
    }

    /** Ends the queue's pause, and offers its parked messages again. */
    @Needs(Permission.RETRY)
    public void retryAll(Recipient of) {
        sql.update(
                "update outbox set refusal = null where refusal is not null and protocol = ? and destination = ?",
                of.protocol(),
                of.name());
        sql.update(
                "update outbox_queue set retry_at = null where protocol = ? and destination = ?",
                of.protocol(),
                of.name());
    }

    @Needs(Permission.RETRY)
    public void retry(long id) {
        if (sql.update("update outbox set refusal = null where id = ?", id) == 0) {
            throw unknown(id);
        }
    }

    /** The destination never gets the message. */
    @Atomic
    @Needs(Permission.OPERATE)
    public void skip(long id) {
        sql.update("update report_delivery set skipped = true where outbox_id = ? and settled_at is null", id);
        audit.record(
                Action.DISMISSED,
                sql.first(
                                Fragment.of(
                                        "delete from outbox where id = ? returning label || ' to ' || destination as what",
                                        id),
                                row -> row.text("what"))
                        .orElseThrow(() -> unknown(id)));
    }

    /** For a destination that is gone. */
    @Atomic
    @Needs(Permission.OPERATE)
    public void skipAll(Recipient of) {
        audit.record(Action.DISMISSED, "all messages to " + of);
        sql.update(
                "update report_delivery set skipped = true where protocol = ? and destination = ? and outbox_id in (select id from outbox where is_report)",
                of.protocol(),
                of.name());
        sql.update("delete from outbox where protocol = ? and destination = ?", of.protocol(), of.name());
    }

    /** Whether nothing is sent to anybody, as after a restore. */
    @AboutNobody
    public boolean areHeld() {
        return sql.number("select queues_held::int from site") == 1;
    }

    @Atomic
    @Needs(Permission.OPERATE)
    public void release() {
        if (sql.update("update site set queues_held = false where queues_held") > 0) {
            audit.record(Action.SET_UP_CHANGED, "queues released");
        }
    }

    private static Refusal unknown(long id) {
        return Refusal.unknown("unknown-undelivered-message", "undelivered message %s", id);
    }
}
