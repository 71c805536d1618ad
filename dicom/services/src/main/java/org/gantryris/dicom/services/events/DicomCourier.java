package org.gantryris.dicom.services.events;

import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.gantryris.dicom.services.DicomCalls;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.Association;
import org.gantryris.dicom.wire.net.Proposal;
import org.gantryris.outbox.Courier;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;

/** Carries events and performed steps to a peer, on one association. */
@ApplicationScoped
public class DicomCourier implements Courier {
    static final String PROTOCOL = "DICOM";

    @Resource(lookup = "java:jboss/ee/concurrency/executor/dicom")
    private ManagedExecutorService workers;

    @Inject
    private DicomCalls calls;

    @Inject
    private DetachedObjects objects;

    @Override
    public String protocol() {
        return PROTOCOL;
    }

    @Override
    public List<String> destinations(Site site) {
        return site.dicomPeers().called().stream()
                .filter(peer -> !peer.send().isEmpty())
                .map(DicomPeer::aeTitle)
                .toList();
    }
    /** Proposes every class, whatever the peer wants now: its queue may hold what it wanted earlier. */
    @Override
    public Courier.Line open(Site site, String destination) throws IOException {
        DicomPeer peer = site.knownCaller(destination).orElseThrow();
        List<Proposal> proposals = new ArrayList<>(List.of(Proposal.asScu(Uid.MODALITY_PERFORMED_PROCEDURE_STEP)));
        new TreeMap<>(objects.servicesFor(site, peer))
                .forEach((uid, service) -> proposals.add(Proposal.asScp(uid).withService(service)));
        Association association = calls.connect(site, peer, proposals);
        association.answerRequestsOn(workers);
        return new ArchiveLine(association, peer);
    }
}
