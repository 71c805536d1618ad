package org.gantryris.dicom.services.dose;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.gantryris.common.Refusal;
import org.gantryris.dicom.services.OfferedServices;
import org.gantryris.dicom.services.values.DeviceValues;
import org.gantryris.dicom.wire.data.DicomFile;
import org.gantryris.dicom.wire.net.DicomService;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.dose.DoseIntake;
import org.gantryris.dose.DoseObject;
import org.gantryris.dose.DoseReader;
import org.gantryris.dose.DoseReading;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;

/** Takes dose reports, by C-STORE or as fetched from an archive. */
@ApplicationScoped
public class DoseStorage implements OfferedServices {
    private static final int REMEMBERED = 1000;

    @Inject
    private DoseReader reader;

    @Inject
    private DoseIntake intake;

    /** A C-MOVE only says that its object failed, not that it would fail again. */
    private final Set<String> refused = ConcurrentHashMap.newKeySet();

    @Override
    public Map<String, DicomService> servicesFor(Site site, DicomPeer peer) {
        DicomService service = new DicomService() {
            @Override
            public int maxEncodedBytes() {
                return DoseClasses.LIMITS.maxBytes();
            }

            @Override
            public Response storeEncoded(DicomFile object) throws DimseException {
                try {
                    take(object, site);
                    return Response.success();
                } catch (Refusal e) {
                    throw new DimseException(
                            e.code().equals("no-dose-report")
                                    ? Status.IDENTIFIER_DOES_NOT_MATCH_SOP_CLASS
                                    : Status.CANNOT_UNDERSTAND,
                            e.getMessage());
                }
            }
        };
        return DoseClasses.ALL.stream().collect(Collectors.toMap(uid -> uid, uid -> service));
    }

    public void take(DicomFile file, Site site) {
        if (!DeviceValues.isUid(file.sopInstanceUid())) {
            throw new Refusal(Refusal.Reason.INVALID, "", "invalid-uid", "The SOP Instance UID is not a valid UID");
        }
        DoseObject object = new DoseObject(
                file.sopClassUid(), file.sopInstanceUid(), file.syntax().uid(), file.dataSet());
        DoseReading reading;
        try {
            reading = reader.read(object, site);
        } catch (Refusal e) {
            if (refused.size() > REMEMBERED) {
                refused.clear();
            }
            refused.add(file.sopInstanceUid());
            throw e;
        }
        intake.receive(object, reading);
    }

    public boolean has(String sopInstanceUid) {
        return intake.has(sopInstanceUid);
    }

    public boolean wasRefusedForGood(String sopInstanceUid) {
        return refused.contains(sopInstanceUid);
    }
}
