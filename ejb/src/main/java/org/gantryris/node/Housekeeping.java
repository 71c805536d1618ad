package org.gantryris.node;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.logging.Logger;
import org.gantryris.access.Logins;
import org.gantryris.audit.AuditLog;
import org.gantryris.inbox.MessageLog;
import org.gantryris.site.Callers;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Failures;
import org.gantryris.worklist.QueryLog;
import org.gantryris.worklist.StepExpiry;

/** Chores that any node may do at any time. */
@ApplicationScoped
public class Housekeeping {
    private static final Logger LOG = Logger.getLogger(Housekeeping.class.getName());

    @Inject
    private SiteStore sites;

    @Inject
    private StepExpiry expiry;

    @Inject
    private QueryLog queries;

    @Inject
    private MessageLog messages;

    @Inject
    private Callers callers;

    @Inject
    private AuditLog audit;

    @Inject
    private Logins logins;

    /** Never throws, which would end the schedule. */
    public void run() {
        try {
            Site site = sites.current();
            expiry.sweep(site);
            queries.forgetOld();
            callers.forgetOldUnknown();
            logins.forgetOldFailures();
            Optional.ofNullable(site.settings().audit().retention()).ifPresent(audit::forgetOlderThan);
            messages.forgetOlderThan(site.settings().hl7().retention());
        } catch (RuntimeException e) {
            Failures.log(LOG, "Housekeeping", e);
        }
    }
}
