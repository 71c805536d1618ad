package org.gantryris.node;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.logging.Logger;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Logins;
import org.gantryris.archive.Polls;
import org.gantryris.audit.Attention;
import org.gantryris.audit.AuditLog;
import org.gantryris.desk.AppointmentMails;
import org.gantryris.desk.Referrers;
import org.gantryris.dose.DoseLinks;
import org.gantryris.figures.Summing;
import org.gantryris.inbox.MessageLog;
import org.gantryris.inbox.Replay;
import org.gantryris.inbox.SenderKeys;
import org.gantryris.order.AwaitingOrders;
import org.gantryris.order.EarlyMessages;
import org.gantryris.order.StepExpiry;
import org.gantryris.outbox.Backlog;
import org.gantryris.performed.UnfinishedExams;
import org.gantryris.report.Deliveries;
import org.gantryris.report.FollowUps;
import org.gantryris.site.Callers;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Failures;
import org.gantryris.worklist.QueryLog;

/** Chores that any node may do at any time. */
@ApplicationScoped
public class Housekeeping {
    private static final Logger LOG = Logger.getLogger(Housekeeping.class.getName());

    /** The other chores must get their turn behind a large backlog. */
    private static final int MOST_SWEEPS = 50;

    private final SiteStore sites;
    private final StepExpiry expiry;
    private final QueryLog queries;
    private final MessageLog messages;
    private final Callers callers;
    private final AuditLog audit;
    private final Logins logins;
    private final CurrentUser user;
    private final EarlyMessages early;
    private final Replay replay;
    private final Backlog backlog;
    private final UnfinishedExams unfinished;
    private final AwaitingOrders awaiting;
    private final Polls polls;
    private final Referrers referrers;
    private final AppointmentMails mails;
    private final Deliveries deliveries;
    private final FollowUps followUps;
    private final DoseLinks doses;
    private final SenderKeys senderKeys;
    private final Attention attention;
    private final Summing summing;

    @Inject
    public Housekeeping(
            SiteStore sites,
            StepExpiry expiry,
            QueryLog queries,
            MessageLog messages,
            Callers callers,
            AuditLog audit,
            Logins logins,
            CurrentUser user,
            EarlyMessages early,
            Replay replay,
            Backlog backlog,
            UnfinishedExams unfinished,
            AwaitingOrders awaiting,
            Polls polls,
            Referrers referrers,
            AppointmentMails mails,
            Deliveries deliveries,
            FollowUps followUps,
            DoseLinks doses,
            SenderKeys senderKeys,
            Attention attention,
            Summing summing) {
        this.sites = sites;
        this.expiry = expiry;
        this.queries = queries;
        this.messages = messages;
        this.callers = callers;
        this.audit = audit;
        this.logins = logins;
        this.user = user;
        this.early = early;
        this.replay = replay;
        this.backlog = backlog;
        this.unfinished = unfinished;
        this.awaiting = awaiting;
        this.polls = polls;
        this.referrers = referrers;
        this.mails = mails;
        this.deliveries = deliveries;
        this.followUps = followUps;
        this.doses = doses;
        this.senderKeys = senderKeys;
        this.attention = attention;
        this.summing = summing;
    }

    /** Never throws, which would end the schedule. */
    public void run() {
        try (CurrentUser.Turn turn = user.begin(Actor.SYSTEM)) {
            Site site = sites.current();
            attempt("Expiring steps", () -> expireSteps(site));
            attempt("Flagging unfinished exams", unfinished::flag);
            attempt("Forgetting exams that await orders", awaiting::forgetStale);
            attempt("Linking dose reports", doses::retry);
            attempt("Forgetting early messages", early::forgetStale);
            attempt("Applying messages that waited", replay::resume);
            attempt("Offering postponed messages", backlog::offerPostponedAgain);
            attempt("Flagging undelivered reports", deliveries::flag);
            attempt("Closing follow-ups", followUps::closeThoseDone);
            attempt("Learning referrers", referrers::learnFromOrders);
            attempt("Queueing mail to patients", mails::queueDue);
            attempt("Recording repeated polls", attention::recordRepeats);
            attempt("Indexing messages", messages::index);
            attempt("Summing past days", () -> summing.catchUp(site));
            attempt("Pruning worklist queries", queries::forgetOld);
            attempt(
                    "Pruning digests",
                    () -> senderKeys.forgetDigestsOlderThan(
                            site.settings().hl7().retention()));
            attempt("Pruning polls", polls::forgetOld);
            attempt("Pruning unknown callers", callers::forgetOldUnknown);
            attempt("Pruning failed logins", logins::forgetOldFailures);
            attempt(
                    "Pruning the audit",
                    () -> Optional.ofNullable(site.settings().audit().retention())
                            .ifPresent(audit::forgetOlderThan));
            attempt(
                    "Pruning messages",
                    () -> messages.forgetOlderThan(site.settings().hl7().retention()));
        } catch (RuntimeException e) {
            Failures.log(LOG, "Housekeeping", e);
        }
    }

    private void expireSteps(Site site) {
        boolean more = true;
        for (int sweeps = 0; more && sweeps < MOST_SWEEPS; sweeps++) {
            more = expiry.sweep(site);
        }
    }

    private static void attempt(String chore, Runnable work) {
        try {
            work.run();
        } catch (RuntimeException e) {
            Failures.log(LOG, chore, e);
        }
    }
}
