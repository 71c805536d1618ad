package org.gantryris.archive;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
import java.util.logging.Logger;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Failures;

/** Asks the archives about due exams, each on a thread of its own, so that a slow one delays nothing else. */
@ApplicationScoped
public class Polling {
    private static final Logger LOG = Logger.getLogger(Polling.class.getName());

    private final SiteStore sites;
    private final ArchiveClient client;
    private final CurrentUser user;
    private final PollRound.Parts parts;
    private final Map<String, Thread> running = new ConcurrentHashMap<>();

    @Inject
    public Polling(
            SiteStore sites,
            ArchiveClient client,
            CurrentUser user,
            Polls polls,
            StudyStore store,
            ArchivedStudies studies,
            Clock clock) {
        this.sites = sites;
        this.client = client;
        this.user = user;
        parts = new PollRound.Parts(polls, store, studies, clock);
    }

    /** Call it often. It never throws, which would end the schedule. */
    public void startDue(ThreadFactory threads) {
        try {
            running.values().removeIf(thread -> !thread.isAlive());
            sites.lastKnown()
                    .ifPresent(site -> site.dicomPeers().called().stream()
                            .filter(peer -> peer.poll() != null && !running.containsKey(peer.aeTitle()))
                            .forEach(archive -> parts.polls()
                                    .take(archive.aeTitle())
                                    .ifPresent(lease -> {
                                        Thread thread = threads.newThread(() -> ask(site, archive, lease));
                                        running.put(archive.aeTitle(), thread);
                                        thread.start();
                                    })));
        } catch (RuntimeException e) {
            if (!Failures.isDatabaseDown(e)) {
                Failures.log(LOG, "Looking for archives to ask", e);
            }
        }
    }

    public void stop() {
        running.values().forEach(Thread::interrupt);
    }

    private void ask(Site site, DicomPeer archive, Polls.Lease lease) {
        Duration interval = requireNonNull(archive.poll()).interval();
        try (CurrentUser.Turn turn = user.begin(Actor.system("Gantry, asking " + archive.aeTitle()))) {
            try (ArchiveClient.Session session = client.open(site, archive)) {
                new PollRound(site, archive, lease, session, parts).run();
            } catch (IOException e) {
                // The lease must be given back, also by a thread that is told to stop.
                Thread.interrupted();
                if (parts.polls()
                        .failed(
                                lease,
                                interval,
                                requireNonNullElse(e.getMessage(), e.getClass().getSimpleName()))) {
                    LOG.warning(
                            archive.aeTitle() + " does not answer about its studies; the Devices page has the reason");
                }
            }
        } catch (RuntimeException e) {
            String reason = Failures.log(LOG, "Asking " + archive.aeTitle(), e);
            if (!Failures.isDatabaseDown(e)) {
                parts.polls().failed(lease, interval, reason);
            }
        }
    }
}
