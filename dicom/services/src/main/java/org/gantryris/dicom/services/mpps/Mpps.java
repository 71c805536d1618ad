package org.gantryris.dicom.services.mpps;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Set;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.gantryris.access.CurrentUser;
import org.gantryris.common.Refusal;
import org.gantryris.common.Uids;
import org.gantryris.dicom.services.values.AnswerEncoding;
import org.gantryris.dicom.services.values.DeviceValues;
import org.gantryris.dicom.services.values.DicomTimes;
import org.gantryris.dicom.services.values.StoredForm;
import org.gantryris.dicom.wire.data.Attribute;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.net.DicomService;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Request;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.performed.Performance;
import org.gantryris.performed.PerformedSteps;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Failures;
import org.jspecify.annotations.Nullable;

/** N-CREATE, N-SET and N-GET, from DIMSE and DICOMweb alike. */
@ApplicationScoped
public class Mpps {

    private static final Logger LOG = Logger.getLogger(Mpps.class.getName());

    /** What PS3.4 table F.7.2-1 does not allow in an N-SET, beside the patient's own group. */
    private static final Set<Integer> FIXED_AT_CREATION = Set.of(
            Tag.SCHEDULED_STEP_ATTRIBUTES_SEQUENCE,
            Tag.REFERENCED_PATIENT_SEQUENCE,
            Tag.ADMISSION_ID,
            Tag.ISSUER_OF_ADMISSION_ID_SEQUENCE,
            Tag.SERVICE_EPISODE_ID,
            Tag.ISSUER_OF_SERVICE_EPISODE_ID_SEQUENCE,
            Tag.SERVICE_EPISODE_DESCRIPTION,
            Tag.PERFORMED_STATION_AE_TITLE,
            Tag.PERFORMED_STATION_NAME,
            Tag.PERFORMED_LOCATION,
            Tag.PERFORMED_PROCEDURE_STEP_START_DATE,
            Tag.PERFORMED_PROCEDURE_STEP_START_TIME,
            Tag.PERFORMED_PROCEDURE_STEP_ID,
            Tag.MODALITY,
            Tag.STUDY_ID);

    @Inject
    private PerformedSteps performed;

    @Inject
    private MppsForwarding forwarding;

    @Inject
    private SiteStore sites;

    @Inject
    private CurrentUser user;

    @Inject
    private Clock clock;

    public DicomService serviceFor(Site site, DicomPeer peer) {
        return new DicomService() {
            @Override
            public Response create(Request request) throws DimseException {
                String given = request.sopInstanceUid();
                String uid = given == null || given.isEmpty() ? Uids.next() : given;
                Mpps.this.create(uid, request.dataSet(), site, peer.aeTitle());
                return Response.of(Status.SUCCESS, uid, new DataSet());
            }

            @Override
            public Response set(Request request) throws DimseException {
                update(request.sopInstanceUid(), request.dataSet(), site, peer.aeTitle());
                return Response.success();
            }

            @Override
            public Response get(Request request) throws DimseException {
                return answer(request, peer);
            }
        };
    }

    public DicomService retrieveServiceFor(DicomPeer peer) {
        return new DicomService() {
            @Override
            public Response get(Request request) throws DimseException {
                return answer(request, peer);
            }
        };
    }

    public void create(String uid, DataSet attributes, Site site, String caller) throws DimseException {
        String valid = valid(uid);
        List<Integer> missing = Stream.of(Tag.PERFORMED_PROCEDURE_STEP_STATUS, Tag.SCHEDULED_STEP_ATTRIBUTES_SEQUENCE)
                .filter(tag -> !attributes.contains(tag))
                .toList();
        if (!missing.isEmpty()) {
            throw new DimseException(Status.MISSING_ATTRIBUTE, Dictionary.keyword(missing.get(0)) + " is missing")
                    .withAttributeIdentifiers(missing);
        }
        Performance performance = new PerformanceReader(attributes, site, caller, clock.instant()).read();
        if (performance.status() != Performance.Status.IN_PROGRESS) {
            throw PerformanceReader.invalid(
                    attributes, Tag.PERFORMED_PROCEDURE_STEP_STATUS, "must be IN PROGRESS at creation");
        }
        try {
            forwarding.begin(valid, attributes, performance, site, caller);
        } catch (RuntimeException e) {
            throw failure(e);
        }
    }

    /** A sequence replaces the stored one whole; attributes that may not change are ignored. */
    public void update(@Nullable String uid, DataSet modifications, Site site, String caller) throws DimseException {
        boolean ends = modifications.hasValue(Tag.PERFORMED_PROCEDURE_STEP_STATUS) && !goesOn(modifications);
        update(
                uid,
                modifications,
                ends ? PerformedSteps.Source.DEVICE_ENDING : PerformedSteps.Source.DEVICE,
                site,
                caller);
    }

    private static boolean goesOn(DataSet modifications) {
        return DeviceValues.text(modifications, Tag.PERFORMED_PROCEDURE_STEP_STATUS)
                .equals("IN PROGRESS");
    }

    private void update(
            @Nullable String uid, DataSet modifications, PerformedSteps.Source source, Site site, String caller)
            throws DimseException {
        String valid = valid(uid);
        DataSet allowed = new DataSet();
        modifications.attributes().stream()
                .filter(a -> !FIXED_AT_CREATION.contains(a.tag()) && a.tag() >>> 16 != 0x0010)
                .forEach(allowed::put);
        // That it goes on is no news, and must not reopen what a user has closed.
        DataSet news = goesOn(allowed) ? allowed.copy().remove(Tag.PERFORMED_PROCEDURE_STEP_STATUS) : allowed;
        DataSet forwarded = allowed.copy().setCharacterSet(modifications.characterSet());
        try {
            forwarding.amend(
                    valid,
                    allowed.isEmpty() ? allowed : forwarded,
                    stored -> {
                        try {
                            return new PerformanceReader(
                                            StoredForm.read(stored).putAll(news), site, caller, clock.instant())
                                    .read();
                        } catch (DimseException e) {
                            throw new Unacceptable(e);
                        }
                    },
                    source,
                    site,
                    caller);
        } catch (Unacceptable e) {
            throw e.refusal;
        } catch (RuntimeException e) {
            throw failure(e);
        }
    }

    /** In Unicode. No tags ask for all; a known attribute that was never sent comes back empty. */
    public DataSet retrieve(@Nullable String uid, List<Integer> tags) throws DimseException {
        String valid = valid(uid);
        DataSet stored;
        try {
            stored = StoredForm.read(performed.dataSet(valid).value());
        } catch (RuntimeException e) {
            throw failure(e);
        }
        if (tags.isEmpty()) {
            return stored;
        }
        DataSet asked = new DataSet();
        for (int tag : tags) {
            Attribute attribute = stored.get(tag);
            if (attribute != null) {
                asked.put(attribute);
            } else if (Dictionary.contains(tag) && tag >>> 16 != 0 && tag != Tag.SPECIFIC_CHARACTER_SET) {
                asked.setEmpty(tag);
            }
        }
        return asked;
    }

    /** Ends a performed step as its device would have, so that N-GET and the archives hear the same. */
    public void closeByHand(String uid, Performance.Status status) {
        Site site = sites.current();
        ZonedDateTime now = clock.instant().atZone(zoneOf(uid, site));
        try {
            update(
                    uid,
                    new DataSet()
                            .setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, status.name())
                            .setString(Tag.PERFORMED_PROCEDURE_STEP_END_DATE, DicomTimes.format(now.toLocalDate()))
                            .setString(Tag.PERFORMED_PROCEDURE_STEP_END_TIME, DicomTimes.format(now.toLocalTime())),
                    PerformedSteps.Source.USER,
                    site,
                    user.name());
        } catch (DimseException e) {
            throw Refusal.conflict("performed-step-not-closed", "%s", String.valueOf(e.getMessage()));
        }
    }

    private ZoneId zoneOf(String uid, Site site) {
        try {
            return DicomTimes.zoneOf(StoredForm.read(performed.dataSet(uid).value()), site.zone());
        } catch (DateTimeException e) {
            return site.zone();
        }
    }

    public static boolean isAboutFinalState(DimseException refusal) {
        return refusal.toResponse().command().getInt(Tag.ERROR_ID, 0) == Status.ERROR_ID_FINAL_STATE;
    }

    private Response answer(Request request, DicomPeer peer) throws DimseException {
        DataSet found = retrieve(request.sopInstanceUid(), request.attributeIdentifiers());
        boolean all = request.attributeIdentifiers().stream()
                .allMatch(tag -> found.contains(tag) || tag == Tag.SPECIFIC_CHARACTER_SET);
        peer.options().withhold().stream()
                .flatMap(word -> Dictionary.tag(word).stream().boxed())
                .filter(found::contains)
                .forEach(found::setEmpty);
        return Response.of(
                all ? Status.SUCCESS : Status.OPTIONAL_ATTRIBUTES_NOT_SUPPORTED,
                request.sopInstanceUid(),
                AnswerEncoding.encode(found, AnswerEncoding.characterSetOf(peer), SpecificCharacterSet.ASCII));
    }

    private static String valid(@Nullable String uid) throws DimseException {
        if (uid == null || !DeviceValues.isUid(uid)) {
            throw new DimseException(Status.INVALID_SOP_INSTANCE, "The SOP Instance UID is missing or not a valid UID");
        }
        return uid;
    }

    private static DimseException failure(RuntimeException failure) {
        if (failure instanceof Refusal refusal) {
            return switch (refusal.reason()) {
                case FORBIDDEN -> throw refusal;
                case DUPLICATE -> new DimseException(Status.DUPLICATE_SOP_INSTANCE, refusal.getMessage());
                case UNKNOWN -> new DimseException(Status.NO_SUCH_SOP_INSTANCE, refusal.getMessage());
                default ->
                    new DimseException(Status.PROCESSING_FAILURE, refusal.getMessage())
                            .withErrorId(Status.ERROR_ID_FINAL_STATE);
            };
        }
        // Devices take 0110 for "already final" and give up, so a database that is away gets a status of its own.
        return new DimseException(
                Failures.isDatabaseDown(failure) ? Status.RESOURCE_LIMITATION : Status.PROCESSING_FAILURE,
                Failures.log(LOG, "An MPPS request", failure));
    }

    /** Carries a refusal out through the transaction, which it rolls back. */
    private static final class Unacceptable extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final DimseException refusal;

        Unacceptable(DimseException refusal) {
            super(refusal);
            this.refusal = refusal;
        }
    }
}
