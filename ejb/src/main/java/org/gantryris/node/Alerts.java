package org.gantryris.node;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.audit.AuditLog;
import org.gantryris.outbox.Queues;
import org.gantryris.report.CriticalResults;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Failures;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.gantryris.tls.NodeTls;

/** Looks for what is wrong, and keeps what it found last. Each node has its own. */
@ApplicationScoped
public class Alerts {
    static final String NEWEST_BACKUP =
            "select at from audit where actor = '" + AuditLog.BACKUP + "' order by id desc limit 1";

    private static final Logger LOG = Logger.getLogger(Alerts.class.getName());

    /** A daily backup, with time to finish. */
    private static final Duration USUAL_BACKUP_AGE = Duration.ofHours(26);

    private final Sql sql;
    private final SiteStore sites;
    private final Health health;
    private final Queues queues;
    private final Silences silences;
    private final CriticalResults criticalResults;
    private final NodeTls tls;
    private final DowntimeList downtime;
    private final AlertMail mail;
    private final CurrentUser user;
    private final Clock clock;
    private final Instant started;
    private volatile List<Alert> raised = List.of();
    private volatile boolean queuesHeld = true;

    @Inject
    public Alerts(
            Sql sql,
            SiteStore sites,
            Health health,
            Queues queues,
            Silences silences,
            CriticalResults criticalResults,
            NodeTls tls,
            DowntimeList downtime,
            AlertMail mail,
            CurrentUser user,
            Clock clock) {
        this.sql = sql;
        this.sites = sites;
        this.health = health;
        this.queues = queues;
        this.silences = silences;
        this.criticalResults = criticalResults;
        this.tls = tls;
        this.downtime = downtime;
        this.mail = mail;
        this.user = user;
        this.clock = clock;
        started = clock.instant();
    }

    /** Those on which the user can act. */
    @Needs(Permission.VIEW)
    public List<Alert> forUser() {
        return raised.stream().filter(alert -> user.may(alert.kind().audience)).toList();
    }

    List<Alert> raised() {
        return raised;
    }

    /** As at the last look. */
    boolean areQueuesHeld() {
        return queuesHeld;
    }

    /** Never throws, which would end the schedule. */
    public void look() {
        try (CurrentUser.Turn turn = user.begin(Actor.SYSTEM)) {
            String database = health.troubles().getOrDefault(Health.DATABASE, "");
            List<Alert> found = new ArrayList<>(fromDatabase());
            Site site = sites.lastKnown().orElseThrow();
            if (!database.isEmpty()) {
                found.add(0, new Alert(Alert.Kind.DATABASE, "", "Nothing can be saved. " + database));
            }
            Stream.of(disk(site), certificate(site), downtime.trouble(), mail.trouble())
                    .flatMap(Optional::stream)
                    .forEach(found::add);
            found.stream()
                    .filter(alert -> raised.stream().map(Alert::key).noneMatch(alert.key()::equals))
                    .forEach(alert -> LOG.warning(alert.text()));
            raised = List.copyOf(found);
        } catch (RuntimeException e) {
            Failures.log(LOG, "Looking for alerts", e);
        }
    }

    /** Apart from the look, which a slow mail server must not hold up. A drill must not alarm those who watch the real server. */
    public void mail() {
        if (!queuesHeld) {
            sites.lastKnown().ifPresent(site -> mail.tell(raised, site));
        }
    }

    /** While the database is away, what it said last still holds. */
    private List<Alert> fromDatabase() {
        try {
            Site site = sites.current();
            queuesHeld = queues.areHeld();
            List<Alert> found = new ArrayList<>(
                    queuesHeld
                            ? List.of(new Alert(
                                    Alert.Kind.QUEUES_HELD,
                                    "",
                                    "The queues are held, so nothing is sent; release them under Interfaces, Queues"))
                            : stuckQueues(site));
            found.addAll(silences.find(site));
            found.addAll(untoldResults(site));
            backup(site).ifPresent(found::add);
            return found;
        } catch (jakarta.persistence.PersistenceException e) {
            Set<Alert.Kind> unknown = EnumSet.of(
                    Alert.Kind.CRITICAL_RESULT,
                    Alert.Kind.QUEUES_HELD,
                    Alert.Kind.QUEUE,
                    Alert.Kind.SILENCE,
                    Alert.Kind.BACKUP);
            return raised.stream()
                    .filter(alert -> unknown.contains(alert.kind()))
                    .toList();
        }
    }

    private List<Alert> stuckQueues(Site site) {
        Instant overdue = clock.instant().minus(site.settings().alerts().queueAge());
        List<Alert> found = new ArrayList<>();
        for (Queues.Queue queue : queues.list()) {
            Instant oldest = queue.oldest();
            if (oldest != null && oldest.isBefore(overdue)) {
                String name = queue.protocol() + " " + queue.destination();
                found.add(new Alert(
                        Alert.Kind.QUEUE,
                        name,
                        "The queue for %s is stuck: %d undelivered, the oldest since %s; see Interfaces, Queues"
                                .formatted(name, queue.waiting() + queue.parked(), site.format(oldest))));
            }
        }
        return found;
    }

    /** One for each, so that each is mailed. */
    private List<Alert> untoldResults(Site site) {
        Instant overdue = clock.instant().minus(site.settings().alerts().criticalAge());
        return criticalResults.untoldSince(overdue).stream()
                .map(result -> new Alert(
                        Alert.Kind.CRITICAL_RESULT,
                        result.key(),
                        "Nobody has been told of the critical result of " + site.format(result.since())
                                + "; see Reports, Results"))
                .toList();
    }

    private Optional<Alert> backup(Site site) {
        Duration limit = site.settings().alerts().backupAge();
        if (limit == null && !Launch.makesBackups()) {
            return Optional.empty();
        }
        Optional<Instant> newest = sql.first(Fragment.of(NEWEST_BACKUP), row -> row.instant("at"));
        // A schedule makes its first backup at the start.
        Instant due = newest.map(at -> at.plus(requireNonNullElse(limit, USUAL_BACKUP_AGE)))
                .orElse(started.plus(Duration.ofHours(Launch.makesBackups() ? 1 : 0)));
        return due.isAfter(clock.instant())
                ? Optional.empty()
                : Optional.of(new Alert(
                        Alert.Kind.BACKUP,
                        "",
                        newest.map(at -> "The newest backup is from " + site.format(at))
                                .orElse("No backup has been made")));
    }

    private static Optional<Alert> disk(Site site) {
        return Launch.dataFolder()
                .map(data -> data.toFile().getUsableSpace() >> 20)
                .filter(freeMb -> freeMb < site.settings().alerts().freeDiskMb())
                .map(freeMb ->
                        new Alert(Alert.Kind.DISK, "", "The disk of the data folder has only " + freeMb + " MB free"));
    }

    private Optional<Alert> certificate(Site site) {
        return certificateExpiry()
                .filter(end ->
                        end.minus(site.settings().alerts().certificateNotice()).isBefore(clock.instant()))
                .map(end -> new Alert(
                        Alert.Kind.CERTIFICATE,
                        "",
                        "Gantry's certificate ends on " + site.format(end) + "; replace it and restart"));
    }

    @SuppressWarnings("JavaUtilDate") // Certificates have no other.
    Optional<Instant> certificateExpiry() {
        return tls.credentials()
                .certificate()
                .map(certificate -> certificate.getNotAfter().toInstant());
    }
}
