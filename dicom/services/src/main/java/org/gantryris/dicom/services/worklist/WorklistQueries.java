package org.gantryris.dicom.services.worklist;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.gantryris.audit.Attention;
import org.gantryris.dicom.services.values.AnswerEncoding;
import org.gantryris.dicom.services.values.StoredForm;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.net.DicomService;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Matches;
import org.gantryris.dicom.wire.net.Request;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.site.Station;
import org.gantryris.store.Failures;
import org.gantryris.worklist.QueryLog;
import org.gantryris.worklist.Worklist;
import org.gantryris.worklist.WorklistEntry;

/** Answers worklist queries, from C-FIND and DICOMweb alike, and explains the answers. */
@ApplicationScoped
public class WorklistQueries {
    private static final Logger LOG = Logger.getLogger(WorklistQueries.class.getName());

    @Inject
    private SiteStore sites;

    @Inject
    private Worklist worklist;

    @Inject
    private QueryLog log;

    @Inject
    private Attention attention;

    /** The matches in Unicode, and whether there were more than the limit. */
    public record Result(List<DataSet> matches, boolean more, boolean unsupportedKeys) {}

    public DicomService serviceFor(Site site, DicomPeer peer) {
        return new DicomService() {
            @Override
            public void find(Request request, Matches matches) throws DimseException {
                answer(request.dataSet(), matches, site, peer);
            }
        };
    }

    public Result search(DataSet identifier, Site site, DicomPeer peer, int offset, int limit) throws DimseException {
        WorklistQuery query;
        try {
            query = new WorklistQuery(identifier, site, peer);
        } catch (DimseException e) {
            log.record(
                    peer.aeTitle(),
                    identifier.getString(Tag.PATIENT_ID, ""),
                    "",
                    StoredForm.write(identifier),
                    0,
                    String.valueOf(e.getMessage()));
            throw e;
        }
        attention.asked(query.summary());
        List<WorklistEntry> entries = worklist.find(site, peer, query.conditions(), query.fields(), offset, limit + 1);
        boolean more = entries.size() > limit;
        List<DataSet> matches = entries.stream().limit(limit).map(query::answer).toList();
        log.record(
                peer.aeTitle(),
                identifier.getString(Tag.PATIENT_ID, ""),
                query.summary(),
                StoredForm.write(identifier),
                matches.size(),
                more ? overflow(limit) : "");
        return new Result(matches, more, query.hasUnsupportedKeys());
    }

    /** Why a logged query, asked again now, would not return the step; nothing if it would. */
    public List<String> exclusions(long queryId, long stepId) {
        QueryLog.Query logged = log.get(queryId);
        byte[] identifier = new byte[logged.identifier().remaining()];
        logged.identifier().get(identifier);
        return exclusions(logged.caller(), StoredForm.read(identifier), stepId);
    }

    public List<String> exclusions(String caller, DataSet identifier, long stepId) {
        Site site = sites.current();
        Optional<DicomPeer> peer =
                caller.equals(WebQuery.CALLER.aeTitle()) ? Optional.of(WebQuery.CALLER) : site.admittedCaller(caller);
        if (peer.isEmpty()) {
            return List.of(caller + " is not a station or a peer, so it may not query");
        }
        try {
            return worklist.exclusions(
                    site, peer.get(), new WorklistQuery(identifier, site, peer.get()).conditions(), stepId);
        } catch (DimseException e) {
            return List.of("The query is refused: " + e.getMessage());
        }
    }

    private void answer(DataSet identifier, Matches matches, Site site, DicomPeer peer) throws DimseException {
        int limit = peer.options().matchLimit();
        Result result;
        try {
            result = search(identifier, site, peer, 0, limit);
        } catch (RuntimeException e) {
            throw new DimseException(Status.UNABLE_TO_PROCESS, Failures.log(LOG, "A worklist query", e));
        }
        SpecificCharacterSet ofPeer = AnswerEncoding.characterSetOf(peer);
        SpecificCharacterSet ofQuery = identifier.characterSet();
        for (DataSet match : result.matches()) {
            if (!matches.add(
                    AnswerEncoding.encode(match, ofPeer, ofQuery),
                    result.unsupportedKeys() && !peer.options().onlyFf00())) {
                return;
            }
        }
        if (result.more()) {
            throw new DimseException(Status.OUT_OF_RESOURCES, overflow(limit));
        }
    }

    private static String overflow(int limit) {
        return "More than " + limit + " matches; narrow the query";
    }

    /** The start of what a station would get if it asked for its own exams. It is logged under a name of its own. */
    public List<DataSet> tryFor(Station station) {
        DataSet keys = new DataSet()
                .addItem(
                        Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE,
                        new DataSet()
                                .setString(Tag.SCHEDULED_STATION_AE_TITLE, station.aeTitle())
                                .setString(Tag.MODALITY, station.modality()));
        Stream.of(Tag.PATIENT_NAME, Tag.PATIENT_ID, Tag.ACCESSION_NUMBER, Tag.REQUESTED_PROCEDURE_DESCRIPTION)
                .forEach(keys::setEmpty);
        try {
            Result result = search(keys, sites.current(), DicomPeer.unlisted("(test query)"), 0, 20);
            // The checklist looks for it at once.
            log.write();
            return result.matches();
        } catch (DimseException e) {
            throw new IllegalStateException(e);
        }
    }
}
