package org.gantryris.dicom.services.events;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Logger;
import org.gantryris.dicom.services.OfferedServices;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.net.DicomService;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Request;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.dossier.Dossiers;
import org.gantryris.report.ReportViews;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.store.Failures;

/** Answers N-GET. */
@ApplicationScoped
public class DetachedObjects implements OfferedServices {
    private static final Logger LOG = Logger.getLogger(DetachedObjects.class.getName());

    @Inject
    private Dossiers dossiers;

    @Inject
    private ReportViews reports;

    @Override
    public Map<String, DicomService> servicesFor(Site site, DicomPeer peer) {
        Map<String, DicomService> services = new HashMap<>();
        for (DetachedClass kind : DetachedClass.values()) {
            DicomService service = new DicomService() {
                @Override
                public Response get(Request request) throws DimseException {
                    return answer(kind, request, site, peer);
                }
            };
            kind.uids().forEach(uid -> services.put(uid, service));
        }
        return services;
    }

    private Response answer(DetachedClass kind, Request request, Site site, DicomPeer peer) throws DimseException {
        String uid = request.sopInstanceUid();
        if (uid == null || uid.isEmpty()) {
            throw new DimseException(Status.INVALID_SOP_INSTANCE, "The SOP Instance UID is missing");
        }
        DataSet all;
        try {
            all = find(kind, uid, new DetachedAttributes(site.zone()))
                    .orElseThrow(() -> new DimseException(
                            Status.NO_SUCH_SOP_INSTANCE,
                            "There is no " + kind.name().toLowerCase(Locale.ROOT) + " object with this UID"));
        } catch (RuntimeException e) {
            throw new DimseException(
                    Failures.isDatabaseDown(e) ? Status.RESOURCE_LIMITATION : Status.PROCESSING_FAILURE,
                    Failures.log(LOG, "An N-GET", e));
        }
        List<Integer> tags = request.attributeIdentifiers();
        DataSet asked = new DataSet();
        all.attributes().stream()
                .filter(attribute -> tags.isEmpty() || tags.contains(attribute.tag()))
                .forEach(asked::put);
        boolean complete = tags.stream().allMatch(tag -> all.contains(tag) || tag == Tag.SPECIFIC_CHARACTER_SET);
        return Response.of(complete ? Status.SUCCESS : Status.ATTRIBUTE_LIST_ERROR, uid, PeerFit.of(asked, peer));
    }

    private Optional<DataSet> find(DetachedClass kind, String uid, DetachedAttributes attributes) {
        return switch (kind) {
            case PATIENT -> dossiers.person(uid).map(person -> attributes.patient(person, List.of()));
            case VISIT -> dossiers.stay(uid).map(stay -> attributes.visit(stay, stay.studyUids()));
            case STUDY -> dossiers.study(uid).map(attributes::study);
            case INTERPRETATION ->
                reports.standingByUid(uid)
                        .map(version -> attributes.interpretation(dossiers.study(version.procedureId()), version));
            case RESULTS ->
                uid.endsWith(DetachedAttributes.RESULTS_SUFFIX)
                        ? reports.standingByUid(uid.substring(0, uid.lastIndexOf('.')))
                                .map(version -> attributes.results(dossiers.study(version.procedureId())))
                        : Optional.empty();
        };
    }
}
