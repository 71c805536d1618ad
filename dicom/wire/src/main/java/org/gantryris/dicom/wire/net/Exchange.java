package org.gantryris.dicom.wire.net;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.net.pdu.Pdu;

/** Sends a requestor's requests one at a time and collects their responses. */
final class Exchange {
    final Inbox inbox;
    private final MessageEncoder encoder;
    private final Acceptance terms;
    private final Dispatcher dispatcher;
    /** Held by the thread that takes from the inbox. */
    private final ReentrantLock turn = new ReentrantLock();

    private int messageId;

    Exchange(Inbox inbox, MessageEncoder encoder, Acceptance terms) {
        this.inbox = inbox;
        this.encoder = encoder;
        this.terms = terms;
        this.dispatcher = new Dispatcher(terms, inbox.link.settings.limits(), encoder, inbox.peer);
    }

    /** Returns the final response. The first pending one that the predicate refuses cancels the operation. */
    Response perform(
            AcceptedContext context, Operation operation, DataSet command, byte[] dataSet, Predicate<Response> pending)
            throws IOException {
        turn.lock();
        try {
            return converse(context, operation, command, dataSet, pending);
        } finally {
            turn.unlock();
            // A request that came just after the response found the turn taken.
            inbox.tellOfWaitingRequest();
        }
    }

    void release() throws IOException {
        turn.lock();
        try {
            inbox.release();
        } finally {
            turn.unlock();
        }
    }

    void answerRequestsOn(Executor executor) {
        inbox.onRequest = () -> {
            try {
                executor.execute(this::answerWaiting);
            } catch (RejectedExecutionException e) {
                Log.info("A request of " + inbox.peer + " waits, as the server is busy");
            }
        };
        inbox.tellOfWaitingRequest();
    }

    /** Never waits for the turn: whoever has it looks for requests when giving it up. */
    private void answerWaiting() {
        while (inbox.hasWaitingRequest() && turn.tryLock()) {
            try {
                answerRequests(Duration.ZERO);
            } catch (IOException e) {
                Log.info(String.valueOf(e.getMessage()));
                return;
            } finally {
                turn.unlock();
            }
        }
    }

    private Response converse(
            AcceptedContext context, Operation operation, DataSet command, byte[] dataSet, Predicate<Response> pending)
            throws IOException {
        messageId = messageId % 0xFFFF + 1;
        command.setInt(Tag.COMMAND_FIELD, operation.field).setInt(Tag.MESSAGE_ID, messageId);
        List<Pdu> request = encoder.encode(context, command, dataSet);
        boolean answered = false;
        inbox.busy = true;
        try {
            send(request);
            boolean cancelled = false;
            Response response = nextResponse(operation);
            while (Status.isPending(response.status())) {
                if (!cancelled && !pending.test(response)) {
                    cancelled = true;
                    DataSet cancel = new DataSet()
                            .setInt(Tag.COMMAND_FIELD, Operation.C_CANCEL.field)
                            .setInt(Tag.MESSAGE_ID_BEING_RESPONDED_TO, messageId);
                    send(encoder.encode(context, cancel, new DataSet()));
                }
                response = nextResponse(operation);
            }
            answered = true;
            return response;
        } finally {
            inbox.busy = false;
            if (!answered) {
                // Responses may still be on their way, and the next request would take them for its own.
                inbox.abort("an operation was given up");
            }
        }
    }

    void answerRequests(Duration quiet) throws IOException {
        turn.lock();
        try {
            while (inbox.poll(quiet) instanceof Message message) {
                if (message.isResponse()) {
                    inbox.abort("the peer sent a response to no request");
                    throw new IOException(inbox.peer + " sent a response to no request");
                }
                answer(message);
            }
        } finally {
            turn.unlock();
        }
    }

    /** A failed write ends the association, which the wait for the response then reports. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private void send(List<Pdu> pdus) {
        inbox.link.send(pdus);
    }

    private Response nextResponse(Operation operation) throws IOException {
        String name = operation.name().replace('_', '-');
        Message message = (Message) inbox.take(name);
        while (!message.isResponse()) {
            answer(message);
            message = (Message) inbox.take(name);
        }
        Integer status = message.command.getInt(Tag.STATUS);
        if (message.respondsTo() != messageId || message.operation != operation || status == null) {
            throw new IOException(inbox.peer + " sent a response that does not fit the " + name + " request");
        }
        try {
            DataSet dataSet = message.dataSet(terms.fallbackCharacterSet(), inbox.link.settings.limits());
            return new Response(status, message.sopInstanceUid(), dataSet, message.command);
        } catch (DimseException e) {
            throw new IOException("Cannot read the " + name + " response of " + inbox.peer + ": " + e.getMessage(), e);
        }
    }

    private void answer(Message request) {
        if (request.operation != Operation.C_CANCEL) {
            dispatcher.answer(request, inbox.link).join();
        }
    }
}
