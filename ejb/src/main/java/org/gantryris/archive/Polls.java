package org.gantryris.archive;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** When each archive is to be asked, by which node, and about what. */
@ApplicationScoped
public class Polls {
    /** It is renewed before each query, which takes less. So long after a node dies, another takes over. */
    private static final Duration LEASE = Duration.ofSeconds(45);

    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

    /** The exams that are under way come first, then those that are due, then those that are done; of each, the one asked longest ago. */
    private static final String DUE = """
select r.id, r.study_uid, r.accession_number
from (select procedure_id, min(patience) as patience from (
        select procedure_id, case status when 'SCHEDULED' then 2 else 0 end as patience from scheduled_step
        where status in ('SCHEDULED', 'ARRIVED', 'STARTED') and start_at > now() - interval '30 days'
            and (start_at < now() + interval '12 hours' or status <> 'SCHEDULED')
        union all select procedure_id, 10 from scheduled_step
        where finished_at > now() - interval '2 days'
        union all select procedure_id, case when settled then 10 else 0 end from archived_study
        where archive = ? and grown_at > now() - interval '2 days') d group by 1) due
join requested_procedure r on r.id = due.procedure_id
left join asked_procedure k on k.archive = ? and k.procedure_id = r.id
order by coalesce(k.asked_at, now() - interval '1 hour') + make_interval(mins => patience), r.id limit ?""";

    private final Sql sql;
    private final SiteStore sites;

    @Inject
    public Polls(Sql sql, SiteStore sites) {
        this.sql = sql;
        this.sites = sites;
    }

    /** A node's right to ask an archive. */
    record Lease(
            String archive,
            String token,
            Instant soundSince,
            @Nullable Instant sweptAt) {}

    record DueExam(long procedureId, String studyUid, String accessionNumber) {}

    /** The remark says why it last failed, or which answer was cut. */
    @AboutNobody
    public record State(String archive, @Nullable Instant answeredAt, boolean failing, String remark) {}

    /** Empty if it is not due, or another node is at it. */
    Optional<Lease> take(String archive) {
        String token = UUID.randomUUID().toString();
        return sql.first(
                Fragment.of("""
insert into archive_poll as p (archive, due_at, lease) values (?, now() + make_interval(secs => ?), ?)
on conflict (archive) do update set due_at = excluded.due_at, lease = excluded.lease where p.due_at <= now()
returning coalesce(sound_since, now()) as sound_since, swept_at""", archive, LEASE.toSeconds(), token),
                row -> new Lease(archive, token, row.instant("sound_since"), row.instantOrNull("swept_at")));
    }

    /** Returns whether it is still this node's. */
    boolean renew(Lease lease) {
        return sql.update("""
update archive_poll set due_at = now() + make_interval(secs => ?)
where archive = ? and lease = ? and set_config('synchronous_commit', 'off', true) is not null""", LEASE.toSeconds(), lease.archive(), lease.token()) > 0;
    }

    void answered(Lease lease, Duration interval, boolean swept, String remark) {
        sql.update("""
update archive_poll set lease = null, due_at = now() + make_interval(secs => ?), answered_at = now(), sound_since = ?,
    swept_at = case when ? then now() else swept_at end, failures = 0, remark = ?
where archive = ? and lease = ?""", interval.toSeconds(), lease.soundSince(), swept, remark, lease.archive(), lease.token());
    }

    /** Doubles the pause. Returns whether it had answered until now. */
    boolean failed(Lease lease, Duration interval, String reason) {
        return sql.numbers(
                        """
update archive_poll set lease = null, due_at = now() + make_interval(secs => greatest(?, least(?, ? * 2 ^ least(failures, 10)))),
    sound_since = null, failures = failures + 1, remark = ?
where archive = ? and lease = ? returning failures""",
                        interval.toSeconds(),
                        LONGEST_PAUSE.toSeconds(),
                        interval.toSeconds(),
                        reason,
                        lease.archive(),
                        lease.token())
                .contains(1L);
    }

    List<DueExam> due(String archive, int most) {
        return sql.list(
                Fragment.of(DUE, archive, archive, most),
                row -> new DueExam(row.number("id"), row.text("study_uid"), row.text("accession_number")));
    }

    /** Those under which its performed steps say that the images went. */
    List<String> performedStudies(long procedureId) {
        return sql.list(Fragment.of("""
select distinct unnest(p.study_uids) as uid from scheduled_step s join performed_link l on l.step_id = s.id
join performed_step p on p.id = l.performed_id where s.procedure_id = ?""", procedureId), row -> row.text("uid"));
    }

    /** Before the answer, so that an exam over which the archive stumbles does not come first for ever. */
    void asking(String archive, long procedureId) {
        sql.update("""
insert into asked_procedure select ?, ?, now() where set_config('synchronous_commit', 'off', true) is not null
on conflict (archive, procedure_id) do update set asked_at = now()""", archive, procedureId);
    }

    public void forgetOld() {
        sql.update("delete from asked_procedure where asked_at < now() - interval '1 day'");
    }

    /** Of every archive that is to be asked. */
    @Needs(Permission.WATCH_INTERFACES)
    public List<State> states() {
        String[] polled = sites.current().dicomPeers().called().stream()
                .filter(peer -> peer.poll() != null)
                .map(DicomPeer::aeTitle)
                .toArray(String[]::new);
        return sql.list(
                Fragment.of(
                        "select * from unnest(?::text[]) a (archive) left join archive_poll using (archive) order by 1",
                        (Object) polled),
                row -> new State(
                        row.text("archive"),
                        row.instantOrNull("answered_at"),
                        row.number("failures") > 0,
                        row.text("remark")));
    }
}
