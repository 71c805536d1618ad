package org.gantryris.dicom.services.notices;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Map;
import java.util.logging.Logger;
import org.gantryris.archive.Notice;
import org.gantryris.archive.Notices;
import org.gantryris.common.Uids;
import org.gantryris.dicom.services.OfferedServices;
import org.gantryris.dicom.services.values.DeviceValues;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.DicomService;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Request;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.store.Failures;

/** Takes Instance Availability, Study Component and Study Content notices. */
@ApplicationScoped
public class NoticeServices implements OfferedServices {
    private static final Logger LOG = Logger.getLogger(NoticeServices.class.getName());

    @Inject
    private Notices notices;

    @Override
    public Map<String, DicomService> servicesFor(Site site, DicomPeer peer) {
        return Map.of(
                Uid.INSTANCE_AVAILABILITY_NOTIFICATION,
                new Receiver(Notice.Kind.INSTANCE_AVAILABILITY, site, peer),
                Uid.STUDY_COMPONENT_MANAGEMENT,
                new Receiver(Notice.Kind.STUDY_COMPONENT, site, peer),
                Uid.BASIC_STUDY_CONTENT_NOTIFICATION,
                new Receiver(Notice.Kind.STUDY_CONTENT, site, peer));
    }
    /** One SOP class on one association. */
    private final class Receiver implements DicomService {
        private final Notice.Kind kind;
        private final Site site;
        private final String caller;

        Receiver(Notice.Kind kind, Site site, DicomPeer peer) {
            this.kind = kind;
            this.site = site;
            caller = peer.aeTitle();
        }
        /** The standard sends Study Content by C-STORE, but syngo Dynamics' statement names N-CREATE too. */
        @Override
        public Response create(Request request) throws DimseException {
            return Response.of(Status.SUCCESS, receive(request), new DataSet());
        }

        @Override
        public Response store(Request request) throws DimseException {
            if (kind != Notice.Kind.STUDY_CONTENT) {
                return DicomService.super.store(request);
            }
            try {
                receive(request);
                return Response.success();
            } catch (DimseException e) {
                throw new DimseException(
                        e.status() == Status.RESOURCE_LIMITATION ? Status.OUT_OF_RESOURCES : Status.CANNOT_UNDERSTAND,
                        String.valueOf(e.getMessage()));
            }
        }
        /** Returns the notice's UID. */
        private String receive(Request request) throws DimseException {
            String given = request.sopInstanceUid();
            String uid = given == null || given.isEmpty() ? Uids.next() : given;
            if (!DeviceValues.isUid(uid)) {
                throw new DimseException(Status.INVALID_SOP_INSTANCE, "The SOP Instance UID is not a valid UID");
            }
            Notice notice = new NoticeReader(request.dataSet(), caller).read(uid, kind);
            try {
                notices.receive(notice, site);
                return uid;
            } catch (RuntimeException e) {
                throw new DimseException(
                        Failures.isDatabaseDown(e) ? Status.RESOURCE_LIMITATION : Status.PROCESSING_FAILURE,
                        Failures.log(LOG, "A notice of stored images", e));
            }
        }
    }
}
