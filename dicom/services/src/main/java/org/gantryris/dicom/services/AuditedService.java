package org.gantryris.dicom.services;

import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import org.gantryris.access.Actor;
import org.gantryris.audit.Attention;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DicomFile;
import org.gantryris.dicom.wire.net.DicomService;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Matches;
import org.gantryris.dicom.wire.net.Request;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.node.Metrics;
import org.gantryris.store.Failures;

/** Runs each request in its caller's name, for the audit and the metrics. */
record AuditedService(DicomService service, Attention attention, Metrics metrics, String caller, String address)
        implements DicomService {
    private static final Logger LOG = Logger.getLogger(AuditedService.class.getName());

    private record Match(DataSet identifier, boolean keysUnsupported) {}

    private interface Work {
        Response run() throws DimseException;
    }

    /** No match leaves before its audit record is safe. */
    @Override
    public void find(Request request, Matches matches) throws DimseException {
        List<Match> found = new ArrayList<>();
        try {
            audited("C-FIND " + request.sopClassUid(), Status.UNABLE_TO_PROCESS, () -> {
                try {
                    service.find(request, (match, keysUnsupported) -> found.add(new Match(match, keysUnsupported)));
                } finally {
                    attention.asked("");
                    attention.settle();
                }
                return Response.success();
            });
        } catch (DimseException e) {
            // Too many matches: those within the limit go first.
            if (e.status() == Status.OUT_OF_RESOURCES) {
                send(found, matches);
            }
            throw e;
        }
        send(found, matches);
    }

    private static void send(List<Match> found, Matches matches) {
        for (Match match : found) {
            if (!matches.queue(match.identifier(), match.keysUnsupported())) {
                return;
            }
        }
    }

    @Override
    public Response get(Request request) throws DimseException {
        return audited("N-GET " + request.sopClassUid(), Status.RESOURCE_LIMITATION, () -> {
            attention.asked(String.valueOf(request.sopInstanceUid()));
            return service.get(request);
        });
    }

    @Override
    public Response create(Request request) throws DimseException {
        return audited("N-CREATE", Status.RESOURCE_LIMITATION, () -> service.create(request));
    }

    @Override
    public Response set(Request request) throws DimseException {
        return audited("N-SET", Status.RESOURCE_LIMITATION, () -> service.set(request));
    }

    @Override
    public Response store(Request request) throws DimseException {
        return audited("C-STORE", Status.OUT_OF_RESOURCES, () -> service.store(request));
    }

    @Override
    public int maxEncodedBytes() {
        return service.maxEncodedBytes();
    }

    @Override
    public Response storeEncoded(DicomFile object) throws DimseException {
        return audited("C-STORE", Status.OUT_OF_RESOURCES, () -> service.storeEncoded(object));
    }

    @Override
    public Response action(Request request) throws DimseException {
        return audited("N-ACTION", Status.RESOURCE_LIMITATION, () -> service.action(request));
    }

    @Override
    public Response delete(Request request) throws DimseException {
        return audited("N-DELETE", Status.RESOURCE_LIMITATION, () -> service.delete(request));
    }

    @Override
    public Response eventReport(Request request) throws DimseException {
        return audited("N-EVENT-REPORT", Status.RESOURCE_LIMITATION, () -> service.eventReport(request));
    }

    private Response audited(String request, int failure, Work work) throws DimseException {
        long start = System.nanoTime();
        boolean done = false;
        try (Attention.Span span = attention.begin(Actor.device(caller, address), request)) {
            Response response = work.run();
            done = true;
            return response;
        } catch (RuntimeException e) {
            throw new DimseException(failure, Failures.log(LOG, "A DICOM request", e));
        } finally {
            metrics.answered("DICOM", request.split(" ", 2)[0], done ? "success" : "failure", start);
        }
    }
}
