package org.gantryris.dicom.services.reports;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.logging.Logger;
import org.gantryris.common.Refusal;
import org.gantryris.dicom.services.OfferedServices;
import org.gantryris.dicom.services.values.AnswerEncoding;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.net.DicomService;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Matches;
import org.gantryris.dicom.wire.net.Request;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.report.FoundReport;
import org.gantryris.report.ReportQuery;
import org.gantryris.report.ReportSearch;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.store.Failures;

/** Answers C-FIND for reports. */
@ApplicationScoped
public class ReportQueries implements OfferedServices {
    private static final String MITRA_REPORT_MANAGEMENT = "1.2.840.113532.3500.8";
    private static final Logger LOG = Logger.getLogger(ReportQueries.class.getName());

    @Inject
    private ReportSearch search;

    @Override
    public Map<String, DicomService> servicesFor(Site site, DicomPeer peer) {
        return Map.of(MITRA_REPORT_MANAGEMENT, new DicomService() {
            @Override
            public void find(Request request, Matches matches) throws DimseException {
                answer(request.dataSet(), matches, site, peer);
            }
        });
    }

    private void answer(DataSet identifier, Matches matches, Site site, DicomPeer peer) throws DimseException {
        ReportKeys keys = new ReportKeys(identifier, peer.options());
        int limit = peer.options().matchLimit();
        List<FoundReport> found = find(keys.query(), limit + 1);
        ReportAnswer answers = new ReportAnswer(keys, site, peer);
        for (FoundReport report : found.subList(0, Math.min(limit, found.size()))) {
            DataSet answer = answers.of(report);
            if (!matches.add(
                    AnswerEncoding.encode(answer, AnswerEncoding.characterSetOf(peer), identifier.characterSet()),
                    keys.hasUnsupported(answer) && !peer.options().onlyFf00())) {
                return;
            }
        }
        if (found.size() > limit) {
            throw new DimseException(Status.OUT_OF_RESOURCES, "More than " + limit + " matches; narrow the query");
        }
    }

    private List<FoundReport> find(ReportQuery query, int limit) throws DimseException {
        try {
            return search.find(query, limit);
        } catch (Refusal e) {
            throw new DimseException(Status.UNABLE_TO_PROCESS, e.getMessage());
        } catch (RuntimeException e) {
            throw new DimseException(Status.UNABLE_TO_PROCESS, Failures.log(LOG, "A report query", e));
        }
    }
}
