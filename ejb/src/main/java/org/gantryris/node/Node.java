package org.gantryris.node;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Users;
import org.gantryris.archive.Polling;
import org.gantryris.audit.Action;
import org.gantryris.audit.Attention;
import org.gantryris.audit.Audit;
import org.gantryris.audit.AuditRecord;
import org.gantryris.demo.DemoDepartment;
import org.gantryris.outbox.Dispatcher;
import org.gantryris.site.Callers;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.site.file.SiteFile;
import org.gantryris.site.file.SiteFileException;
import org.gantryris.store.Failures;
import org.gantryris.worklist.QueryLog;

/** Starts and stops with the deployment. */
@Singleton
@Startup
@TransactionManagement(TransactionManagementType.BEAN)
public class Node {
    // Makes the container validate the schema before this bean starts.
    @PersistenceContext
    @SuppressWarnings("unused")
    private EntityManager entities;

    @Resource
    private ManagedScheduledExecutorService scheduler;

    @Resource
    private ManagedThreadFactory threads;

    @Inject
    private SiteStore sites;

    @Inject
    private Users users;

    @Inject
    private DemoDepartment demo;

    @Inject
    private Housekeeping housekeeping;

    @Inject
    private Dispatcher dispatcher;

    @Inject
    private Audit audit;

    @Inject
    private jakarta.enterprise.inject.Instance<Listener> listeners;

    @Inject
    private CurrentUser user;

    @Inject
    private Polling polling;

    @Inject
    private Alerts alerts;

    @Inject
    private DowntimeList downtime;

    @Inject
    private Attention attention;

    @Inject
    private QueryLog queries;

    @Inject
    private Callers callers;

    private List<ScheduledFuture<?>> chores = List.of();

    @PostConstruct
    void start() {
        try (CurrentUser.Turn turn = user.begin(Actor.SYSTEM)) {
            applySetUp();
        }
        Site site = sites.current();
        listeners.stream().sorted(Comparator.comparing(Listener::name)).forEach(listener -> listener.start(site));
        audit.record(new AuditRecord(Action.STARTED, Actor.SYSTEM.name(), "", ""));
        // Last, so that a start that fails cannot take the only showing of the password with it.
        users.createAdmin(System.getenv("GANTRY_ADMIN_PASSWORD"))
                .ifPresent(password -> Launch.notice(
                        "Log in as " + Users.ADMIN + " with the password " + password + " (shown only this once)"));
        dispatcher.start();
        chores = List.of(
                repeat(housekeeping::run, 10, 20, TimeUnit.SECONDS),
                repeat(this::writeCallsAndQueries, 1, 1, TimeUnit.SECONDS),
                repeat(alerts::look, 0, 5, TimeUnit.SECONDS),
                repeat(alerts::mail, 3, 5, TimeUnit.SECONDS),
                repeat(this::writeDowntimeList, 2, 60, TimeUnit.SECONDS),
                repeat(this::askArchives, 1000, 500, TimeUnit.MILLISECONDS));
    }

    /** A failure that reached the scheduler would end the chore, and its report is filtered from the log. */
    private ScheduledFuture<?> repeat(Runnable chore, long first, long pause, TimeUnit unit) {
        Runnable guarded = () -> {
            try {
                chore.run();
            } catch (RuntimeException | LinkageError | StackOverflowError e) {
                Failures.log(Logger.getLogger(Node.class.getName()), "A chore", e);
            }
        };
        return scheduler.scheduleWithFixedDelay(guarded, first, pause, unit);
    }

    private void writeCallsAndQueries() {
        callers.write();
        queries.write();
    }

    /** A drill may have been given the real server's folder. */
    private void writeDowntimeList() {
        if (!alerts.areQueuesHeld()) {
            downtime.refresh();
        }
    }

    private void askArchives() {
        if (!alerts.areQueuesHeld()) {
            polling.startDue(threads);
        }
    }

    @PreDestroy
    void stop() {
        chores.forEach(chore -> chore.cancel(false));
        polling.stop();
        listeners.forEach(Listener::stop);
        writeCallsAndQueries();
        try {
            attention.recordAllRepeats();
            audit.record(new AuditRecord(Action.STOPPED, Actor.SYSTEM.name(), "", ""));
        } catch (RuntimeException e) {
            Failures.log(Logger.getLogger(Node.class.getName()), "Auditing the stop", e);
        }
        dispatcher.stop();
    }

    private void applySetUp() {
        try {
            Optional<SiteFile> file = Launch.siteFile().map(path -> SiteFile.read(path, sites.vocabulary()));
            boolean fill = Launch.wantsDemo() && demo.hasRoom();
            file.ifPresent(sites::apply);
            if (fill) {
                Launch.progress("Filling the demo department");
                try (CurrentUser.Turn turn = user.begin(Actor.system("Demo"))) {
                    demo.fill();
                }
            } else if (Launch.wantsDemo()) {
                Launch.progress("The database is not empty, so --demo adds nothing");
            }
        } catch (SiteFileException e) {
            throw Launch.failure(String.valueOf(e.getMessage()));
        }
    }
}
