package org.gantryris.outbox;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Failures;
import org.jspecify.annotations.Nullable;

/**
 * Starts a {@link Round} for each queue that has work. Of several nodes, the one that holds an advisory lock delivers:
 * the lock goes with its connection, so another takes over as soon as that node dies.
 */
@ApplicationScoped
public class Dispatcher {
    private static final Logger LOG = Logger.getLogger(Dispatcher.class.getName());

    /** "outbox" in ASCII. */
    private static final long LOCK = 0x6F7574626F78L;

    /** How soon another node's message, or the end of a pause, is noticed. */
    private static final long POLL_MILLIS = 250;

    /** However fast changes come, the queues are looked at no more often. */
    private static final long REST_MILLIS = 50;

    @Resource
    private ManagedThreadFactory threads;

    private final DataSource database;
    private final SiteStore sites;
    private final Backlog backlog;
    private final jakarta.enterprise.inject.Instance<Courier> couriers;

    private final Semaphore news = new Semaphore(0);
    private final Map<Recipient, Running> rounds = new HashMap<>();
    private volatile boolean running;
    private @Nullable Thread thread;

    @Inject
    public Dispatcher(
            DataSource database,
            SiteStore sites,
            Backlog backlog,
            jakarta.enterprise.inject.Instance<Courier> couriers) {
        this.database = database;
        this.sites = sites;
        this.backlog = backlog;
        this.couriers = couriers;
    }

    private record Running(Round round, Thread thread) {}

    public void start() {
        running = true;
        thread = threads.newThread(this::run);
        thread.start();
    }

    public void stop() {
        running = false;
        wake();
        try {
            if (thread != null) {
                thread.join(TimeUnit.SECONDS.toMillis(8));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    void wake() {
        news.release();
    }

    private void run() {
        boolean told = false;
        try {
            while (running) {
                try (Connection connection = database.getConnection();
                        Statement session = connection.createStatement()) {
                    leadIfFree(session);
                    told = false;
                } catch (SQLException | RuntimeException e) {
                    if (!told) {
                        Failures.log(LOG, "Looking at the outbox", e);
                    }
                    told = true;
                }
                Thread.sleep(running ? 2 * POLL_MILLIS : 0);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void leadIfFree(Statement session) throws SQLException, InterruptedException {
        try (ResultSet granted = session.executeQuery("select 1 where pg_try_advisory_lock(" + LOCK + ")")) {
            if (!granted.next()) {
                return;
            }
        }
        try {
            // A node that hangs, or is cut off, loses the lock too.
            session.execute("set idle_session_timeout = '20s'");
            while (running) {
                session.execute("select 1");
                dispatch();
                Thread.sleep(REST_MILLIS);
                if (news.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                    news.drainPermits();
                }
            }
        } finally {
            rounds.values().forEach(each -> each.round().end());
            for (Running each : rounds.values()) {
                each.thread().join(TimeUnit.SECONDS.toMillis(5));
            }
            session.execute("reset idle_session_timeout; select pg_advisory_unlock_all()");
        }
    }

    private void dispatch() {
        Site site = sites.current();
        Map<Recipient, Courier> known = new HashMap<>();
        couriers.forEach(courier -> courier.destinations(site)
                .forEach(name -> known.put(new Recipient(courier.protocol(), name), courier)));
        rounds.values().removeIf(each -> !each.thread().isAlive());
        rounds.forEach((recipient, each) -> {
            if (!known.containsKey(recipient)) {
                each.round().end();
            }
        });
        for (Recipient recipient : known.isEmpty() ? List.<Recipient>of() : backlog.due(List.copyOf(known.keySet()))) {
            rounds.computeIfAbsent(recipient, key -> {
                        Round round = new Round(recipient, requireNonNull(known.get(recipient)), site, backlog);
                        Thread own = threads.newThread(round);
                        own.start();
                        return new Running(round, own);
                    })
                    .round()
                    .nudge(site);
        }
    }
}
