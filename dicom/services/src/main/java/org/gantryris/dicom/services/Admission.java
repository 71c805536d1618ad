package org.gantryris.dicom.services;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Logger;
import org.gantryris.audit.Action;
import org.gantryris.audit.Attention;
import org.gantryris.audit.Audit;
import org.gantryris.audit.AuditRecord;
import org.gantryris.dicom.services.mpps.Mpps;
import org.gantryris.dicom.services.values.AnswerEncoding;
import org.gantryris.dicom.services.worklist.WorklistQueries;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.Acceptance;
import org.gantryris.dicom.wire.net.Acceptor;
import org.gantryris.dicom.wire.net.AssociationRequest;
import org.gantryris.dicom.wire.net.DicomService;
import org.gantryris.dicom.wire.net.Rejection;
import org.gantryris.node.Launch;
import org.gantryris.node.Metrics;
import org.gantryris.site.Callers;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.PeerOptions;
import org.gantryris.site.Site;
import org.gantryris.site.SiteSettings;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Failures;

/** Decides what a caller may do on an association. */
@ApplicationScoped
public class Admission {
    static final String UNKNOWN = "It is neither a station nor a peer, so it may only C-ECHO";

    private static final Logger LOG = Logger.getLogger(Admission.class.getName());

    @Inject
    private SiteStore sites;

    @Inject
    private Callers callers;

    @Inject
    private WorklistQueries worklist;

    @Inject
    private Mpps mpps;

    @Inject
    private Audit audit;

    @Inject
    private Attention attention;

    @Inject
    private Metrics metrics;

    @Inject
    private jakarta.enterprise.inject.Instance<OfferedServices> offered;

    /** The endpoints are those that were opened at the start. */
    Acceptor.Decision decide(AssociationRequest request, SiteSettings.Dicom endpoints) {
        Site site = currentSite();
        boolean forWorklist = isCalled(endpoints.worklist(), request, site);
        boolean forMpps = isCalled(endpoints.mpps(), request, site);
        if (!forWorklist && !forMpps) {
            seen(
                    request,
                    "It called %s, which is not Gantry's AE title on port %s; change that on the device, or add it to dicom.otherAeTitles"
                            .formatted(
                                    request.calledAeTitle(),
                                    request.localAddress().getPort()));
            refused(request, "DICOM association with an AE title that is not Gantry's");
            return Rejection.CALLED_AE_TITLE_NOT_RECOGNIZED;
        }
        Optional<DicomPeer> admitted = site.admittedCaller(request.callingAeTitle());
        String address = request.remoteAddress().getAddress().getHostAddress();
        if (admitted.isPresent() && !admitted.get().options().addresses().admit(address)) {
            seen(request, "It called from an address that its entry does not list");
            refused(request, "DICOM association from an address that is not the caller's");
            return Rejection.CALLING_AE_TITLE_NOT_RECOGNIZED;
        }
        if (admitted.isEmpty()) {
            seen(request, UNKNOWN);
            boolean echoes = request.contexts().stream()
                    .anyMatch(context -> context.abstractSyntax().equals(Uid.VERIFICATION));
            if (!echoes) {
                refused(request, "DICOM association");
            }
            return echoes ? Acceptance.of(Map.of()) : Rejection.CALLING_AE_TITLE_NOT_RECOGNIZED;
        }
        DicomPeer peer = admitted.get();
        Map<String, DicomService> services = new HashMap<>();
        if (forWorklist) {
            services.put(Uid.MODALITY_WORKLIST_FIND, worklist.serviceFor(site, peer));
            offered.forEach(more -> services.putAll(more.servicesFor(site, peer)));
        }
        if (forMpps) {
            services.put(Uid.MODALITY_PERFORMED_PROCEDURE_STEP, mpps.serviceFor(site, peer));
            services.put(Uid.MODALITY_PERFORMED_PROCEDURE_STEP_RETRIEVE, mpps.retrieveServiceFor(peer));
        }
        seen(request, unserved(request, services.keySet()));
        services.replaceAll(
                (sopClass, service) -> new AuditedService(service, attention, metrics, peer.aeTitle(), address));
        return Acceptance.of(services)
                .withTransferSyntaxes(peer.options().transferSyntaxes().stream()
                        .map(Admission::transferSyntax)
                        .toList())
                .withFallbackCharacterSet(AnswerEncoding.characterSetOf(peer));
    }

    private void refused(AssociationRequest request, String detail) {
        try {
            audit.record(new AuditRecord(
                    Action.CALLER_REFUSED,
                    request.callingAeTitle(),
                    request.remoteAddress().getAddress().getHostAddress(),
                    detail));
        } catch (RuntimeException e) {
            Failures.log(LOG, "Auditing a refused caller", e);
        }
    }

    /** Without the database the caller is still let in, to be told the cause with its request's status. */
    private Site currentSite() {
        try {
            return sites.current();
        } catch (RuntimeException e) {
            Failures.log(LOG, "Looking up a DICOM caller", e);
            return sites.lastKnown().orElseThrow(() -> e);
        }
    }

    private void seen(AssociationRequest request, String refusal) {
        callers.seen(
                request.callingAeTitle(), request.remoteAddress().getAddress().getHostAddress(), refusal);
    }

    /** Empty if it asks for anything that it can have. */
    private static String unserved(AssociationRequest request, Set<String> served) {
        List<String> asked = request.contexts().stream()
                .map(context -> context.abstractSyntax())
                .toList();
        return asked.isEmpty()
                        || asked.contains(Uid.VERIFICATION)
                        || asked.stream().anyMatch(served::contains)
                ? ""
                : "It asked for SOP class %s, which Gantry does not serve as %s"
                        .formatted(asked.get(0), request.calledAeTitle());
    }

    private static boolean isCalled(SiteSettings.Endpoint endpoint, AssociationRequest request, Site site) {
        boolean byTitle = endpoint.aeTitle().equals(request.calledAeTitle())
                || site.settings().dicom().otherAeTitles().contains(request.calledAeTitle());
        return byTitle
                && Launch.shifted(endpoint.port()) == request.localAddress().getPort();
    }

    static TransferSyntax transferSyntax(PeerOptions.Syntax syntax) {
        return switch (syntax) {
            case EXPLICIT_LITTLE -> TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN;
            case IMPLICIT_LITTLE -> TransferSyntax.IMPLICIT_VR_LITTLE_ENDIAN;
            case EXPLICIT_BIG -> TransferSyntax.EXPLICIT_VR_BIG_ENDIAN;
        };
    }
}
