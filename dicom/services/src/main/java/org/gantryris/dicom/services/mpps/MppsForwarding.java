package org.gantryris.dicom.services.mpps;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.function.Function;
import org.gantryris.dicom.services.events.Audience;
import org.gantryris.dicom.services.events.Notice;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.outbox.Outbox;
import org.gantryris.performed.Performance;
import org.gantryris.performed.PerformedSteps;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;

/** Stores a request and queues it for the archives, in one transaction. The caller is not sent its own. */
@ApplicationScoped
@Atomic
public class MppsForwarding {
    @Inject
    private PerformedSteps performed;

    @Inject
    private SiteStore sites;

    @Inject
    private Outbox outbox;

    public void begin(String uid, DataSet attributes, Performance performance, Site site, String caller) {
        performed.begin(uid, performance, site);
        Audience audience = audience(caller);
        if (!audience.isEmpty()) {
            audience.tell(
                    outbox, performed.lockPatient(uid).orElse(null), Notice.PERFORMED_STEP_CREATED, uid, attributes);
        }
    }

    public void amend(
            String uid,
            DataSet modifications,
            Function<byte[], Performance> amendment,
            PerformedSteps.Source source,
            Site site,
            String caller) {
        Audience audience = audience(caller);
        // Asked first: a withdrawn step loses its patient, and must still wait behind that patient's messages.
        Long patient = audience.isEmpty() ? null : performed.lockPatient(uid).orElse(null);
        // An archive that has heard a user close it may take no more.
        boolean wasOpen = performed.amend(uid, amendment, source, site);
        if (wasOpen && !audience.isEmpty() && !modifications.isEmpty()) {
            audience.tell(outbox, patient, Notice.PERFORMED_STEP_SET, uid, modifications);
        }
    }
    /** Not from the association's own copy of the set-up, which may be hours old. */
    private Audience audience(String caller) {
        return Audience.of(sites.lastKnown().orElseGet(sites::current), DicomPeer.Feed.MPPS)
                .without(caller);
    }
}
