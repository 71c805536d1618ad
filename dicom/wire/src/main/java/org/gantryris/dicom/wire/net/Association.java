package org.gantryris.dicom.wire.net;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetCodec;
import org.gantryris.dicom.wire.data.DicomFile;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.jspecify.annotations.Nullable;

/**
 * An association that this side requested. Calls block and belong to one thread at a time, except {@link #abort} and
 * {@link #isOpen}. A status other than success is returned, not thrown. An exception ends the association, unless it
 * only says that the peer did not accept the SOP class.
 */
public final class Association implements AutoCloseable {
    private static final int MEDIUM_PRIORITY = 0;
    private static final Map<String, String> META_CLASSES = Map.of(
            Uid.DETACHED_PATIENT_MANAGEMENT, Uid.DETACHED_PATIENT_MANAGEMENT_META,
            Uid.DETACHED_VISIT_MANAGEMENT, Uid.DETACHED_PATIENT_MANAGEMENT_META,
            Uid.DETACHED_STUDY_MANAGEMENT, Uid.DETACHED_STUDY_MANAGEMENT_META,
            Uid.STUDY_COMPONENT_MANAGEMENT, Uid.DETACHED_STUDY_MANAGEMENT_META,
            Uid.DETACHED_RESULTS_MANAGEMENT, Uid.DETACHED_RESULTS_MANAGEMENT_META,
            Uid.DETACHED_INTERPRETATION_MANAGEMENT, Uid.DETACHED_RESULTS_MANAGEMENT_META);

    private final Exchange exchange;
    private final List<AcceptedContext> contexts;

    Association(Exchange exchange, List<AcceptedContext> contexts) {
        this.exchange = exchange;
        this.contexts = contexts;
    }

    /** Roles are reported but not enforced: many peers take events without answering role selection. */
    public List<AcceptedContext> acceptedContexts() {
        return contexts;
    }

    /** The context that serves a SOP class: its own, or else that of its meta class. */
    public Optional<AcceptedContext> contextFor(String sopClassUid) {
        return Stream.of(sopClassUid, META_CLASSES.getOrDefault(sopClassUid, sopClassUid))
                .flatMap(uid -> contexts.stream()
                        .filter(context -> context.abstractSyntax().equals(uid)))
                .findFirst();
    }

    public boolean isOpen() {
        return exchange.inbox.isOpen();
    }

    public Response echo() throws IOException {
        return perform(Operation.C_ECHO, Uid.VERIFICATION, null, new DataSet(), new DataSet());
    }

    /** Passes on each match until the callback returns false, which cancels. Returns the final response. */
    public Response find(String sopClassUid, DataSet keys, Predicate<DataSet> match) throws IOException {
        return perform(
                Operation.C_FIND, sopClassUid, null, withPriority(), keys, pending -> match.test(pending.dataSet()));
    }

    /** Returns the final response, whose command holds the counts of sub-operations. */
    public Response move(String sopClassUid, DataSet keys, String destinationAeTitle) throws IOException {
        DataSet command = withPriority().setString(Tag.MOVE_DESTINATION, destinationAeTitle);
        return perform(Operation.C_MOVE, sopClassUid, null, command, keys);
    }

    public Response store(String sopClassUid, String sopInstanceUid, DataSet dataSet) throws IOException {
        return perform(Operation.C_STORE, sopClassUid, sopInstanceUid, withPriority(), dataSet);
    }

    /** Sends the bytes as they are, which needs a context in their own transfer syntax. */
    public Response store(DicomFile file) throws IOException {
        AcceptedContext context = contexts.stream()
                .filter(each ->
                        each.abstractSyntax().equals(file.sopClassUid()) && each.transferSyntax() == file.syntax())
                .findFirst()
                .orElseThrow(
                        () -> new IOException(exchange.inbox.peer + " did not accept SOP class " + file.sopClassUid()));
        DataSet command = withPriority()
                .setString(Tag.AFFECTED_SOP_CLASS_UID, file.sopClassUid())
                .setString(Tag.AFFECTED_SOP_INSTANCE_UID, file.sopInstanceUid());
        byte[] bytes = new byte[file.dataSet().remaining()];
        file.dataSet().duplicate().get(bytes);
        return exchange.perform(context, Operation.C_STORE, command, bytes, pending -> true);
    }

    /** Without an instance UID, the peer assigns one and returns it. */
    public Response create(String sopClassUid, @Nullable String sopInstanceUid, DataSet attributes) throws IOException {
        return perform(Operation.N_CREATE, sopClassUid, sopInstanceUid, new DataSet(), attributes);
    }

    public Response set(String sopClassUid, String sopInstanceUid, DataSet modifications) throws IOException {
        return perform(Operation.N_SET, sopClassUid, sopInstanceUid, new DataSet(), modifications);
    }

    /** No tags asks for all attributes. */
    public Response get(String sopClassUid, String sopInstanceUid, List<Integer> tags) throws IOException {
        DataSet command = tags.isEmpty() ? new DataSet() : new DataSet().setTags(Tag.ATTRIBUTE_IDENTIFIER_LIST, tags);
        return perform(Operation.N_GET, sopClassUid, sopInstanceUid, command, new DataSet());
    }

    public Response action(String sopClassUid, String sopInstanceUid, int actionType, DataSet information)
            throws IOException {
        DataSet command = new DataSet().setInt(Tag.ACTION_TYPE_ID, actionType);
        return perform(Operation.N_ACTION, sopClassUid, sopInstanceUid, command, information);
    }

    public Response delete(String sopClassUid, String sopInstanceUid) throws IOException {
        return perform(Operation.N_DELETE, sopClassUid, sopInstanceUid, new DataSet(), new DataSet());
    }

    public Response eventReport(String sopClassUid, String sopInstanceUid, int eventType, DataSet information)
            throws IOException {
        DataSet command = new DataSet().setInt(Tag.EVENT_TYPE_ID, eventType);
        return perform(Operation.N_EVENT_REPORT, sopClassUid, sopInstanceUid, command, information);
    }

    /**
     * Answers the peer's own requests with the {@linkplain Proposal#service proposals' services} until it has been
     * quiet for so long. Otherwise they are answered only while an operation waits for its response.
     */
    public void answerRequests(Duration quiet) throws IOException {
        exchange.answerRequests(quiet);
    }

    /** From now on, also answers the peer's requests between operations, as they come. */
    public void answerRequestsOn(Executor executor) {
        exchange.answerRequestsOn(executor);
    }

    /** Ends the association in the orderly way, and waits for the peer to agree. */
    public void release() throws IOException {
        exchange.release();
    }

    public void abort() {
        exchange.inbox.abort("the association was aborted by this side");
    }

    /** Releases the association if it is still open. A failure is only logged: the operations' results stand. */
    @Override
    public void close() {
        try {
            if (isOpen()) {
                release();
            }
        } catch (IOException e) {
            Log.info(String.valueOf(e.getMessage()));
        }
    }

    private static DataSet withPriority() {
        return new DataSet().setInt(Tag.PRIORITY, MEDIUM_PRIORITY);
    }

    private Response perform(
            Operation operation, String sopClassUid, @Nullable String instanceUid, DataSet command, DataSet dataSet)
            throws IOException {
        return perform(operation, sopClassUid, instanceUid, command, dataSet, pending -> true);
    }

    private Response perform(
            Operation operation,
            String sopClassUid,
            @Nullable String instanceUid,
            DataSet command,
            DataSet dataSet,
            Predicate<Response> pending)
            throws IOException {
        AcceptedContext context = contextFor(sopClassUid)
                .orElseThrow(() -> new IOException(exchange.inbox.peer + " did not accept SOP class " + sopClassUid));
        boolean requested = operation.usesRequestedUids();
        command.setString(requested ? Tag.REQUESTED_SOP_CLASS_UID : Tag.AFFECTED_SOP_CLASS_UID, sopClassUid);
        if (instanceUid != null) {
            command.setString(requested ? Tag.REQUESTED_SOP_INSTANCE_UID : Tag.AFFECTED_SOP_INSTANCE_UID, instanceUid);
        }
        return exchange.perform(
                context, operation, command, DataSetCodec.encode(dataSet, context.transferSyntax()), pending);
    }
}
