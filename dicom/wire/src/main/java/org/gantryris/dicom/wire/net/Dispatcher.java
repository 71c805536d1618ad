package org.gantryris.dicom.wire.net;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetLimits;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.net.pdu.Pdu;

/** Hands a request to its service, and turns whatever comes of it into the final response. */
final class Dispatcher {
    private static final DicomService NO_SERVICE = new DicomService() {};

    private final Acceptance terms;
    private final DataSetLimits limits;
    private final MessageEncoder encoder;
    private final String peer;

    Dispatcher(Acceptance terms, DataSetLimits limits, MessageEncoder encoder, String peer) {
        this.terms = terms;
        this.limits = limits;
        this.encoder = encoder;
        this.peer = peer;
    }

    /** Blocks while the service works; never throws. The future tells when the final response has been written. */
    CompletableFuture<Boolean> answer(Message request, UpperLayer link) {
        ResponseBatch batch = new ResponseBatch(link, encoder, request);
        List<Pdu> last;
        try {
            last = encoder.respond(request, respond(request, batch));
        } catch (Throwable e) {
            Log.failure(request.operation + " from " + peer + " failed", e);
            int status = request.operation.unexpectedFailureStatus();
            last = encoder.respond(
                    request, new DimseException(status, "Internal error; see the server's log").toResponse());
        }
        return batch.finish(last);
    }

    CompletableFuture<Boolean> refuse(Message request, UpperLayer link, String comment) {
        DimseException refusal = new DimseException(request.operation.outOfResourcesStatus(), comment);
        return link.send(encoder.respond(request, refusal.toResponse()));
    }

    private Response respond(Message message, ResponseBatch batch) {
        DicomService service = terms.services().getOrDefault(message.context.abstractSyntax(), NO_SERVICE);
        try {
            return switch (message.operation) {
                case C_ECHO -> Response.success();
                case C_FIND -> find(service, message, batch);
                case C_STORE ->
                    service.maxEncodedBytes() > 0
                            ? service.storeEncoded(message.encoded(service.maxEncodedBytes()))
                            : service.store(request(message));
                case N_CREATE -> service.create(request(message));
                case N_SET -> service.set(request(message));
                case N_GET -> service.get(request(message));
                case N_ACTION -> service.action(request(message));
                case N_DELETE -> service.delete(request(message));
                case N_EVENT_REPORT -> service.eventReport(request(message));
                case C_MOVE, C_CANCEL, OTHER ->
                    throw new DimseException(Status.UNRECOGNIZED_OPERATION, "This operation is not supported");
            };
        } catch (DimseException e) {
            return e.toResponse();
        }
    }

    private Response find(DicomService service, Message message, ResponseBatch batch) throws DimseException {
        try {
            service.find(request(message), batch);
        } catch (DimseException e) {
            // Once the peer has cancelled, a verdict such as "too many matches" no longer applies.
            if (!message.cancelled) {
                throw e;
            }
        }
        return Response.of(message.cancelled ? Status.CANCEL : Status.SUCCESS, null, new DataSet());
    }

    private Request request(Message message) throws DimseException {
        DataSet command = message.command;
        return new Request(
                message.sopClassUid(),
                message.sopInstanceUid(),
                command.getInt(message.operation == Operation.N_ACTION ? Tag.ACTION_TYPE_ID : Tag.EVENT_TYPE_ID, 0),
                command.getTags(Tag.ATTRIBUTE_IDENTIFIER_LIST),
                message.dataSet(terms.fallbackCharacterSet(), limits));
    }
}
