package org.gantryris.dicom.wire.net;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslHandler;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import org.gantryris.dicom.wire.net.pdu.MalformedPduException;
import org.gantryris.dicom.wire.net.pdu.Pdu;
import org.jspecify.annotations.Nullable;

/** One connection to the server: has the request decided, then its messages answered in order on the executor. */
final class ServerAssociation implements UpperLayer.User {
    /** Lets a peer release in the usual way after its last response from a closing server. */
    private static final Duration RELEASE_GRACE = Duration.ofMillis(500);

    /** What a connection may always hold, whatever the others do. */
    private static final int SMALL = 80 << 10;

    final UpperLayer link;
    private final DicomServer server;
    /** The first is in progress. Like all fields, it belongs to the connection's thread. */
    private final Deque<Message> requests = new ArrayDeque<>();

    private String peer;
    private @Nullable Dispatcher dispatcher;
    private boolean counted;
    private boolean releaseRequested;
    private boolean closing;
    private boolean aborting;
    private long unfinished;
    private long borrowed;

    ServerAssociation(DicomServer server, Channel channel, Settings settings) {
        this.server = server;
        this.link = new UpperLayer(channel, settings, this);
        this.peer = String.valueOf(channel.remoteAddress());
    }

    @Override
    public void associate(Pdu pdu) {
        Pdu.AssociateRq proposal = (Pdu.AssociateRq) pdu;
        peer = proposal.callingAeTitle() + " at " + peer;
        SslHandler tls = link.channel.pipeline().get(SslHandler.class);
        AssociationRequest request = new AssociationRequest(
                proposal.callingAeTitle(),
                proposal.calledAeTitle(),
                (InetSocketAddress) link.channel.remoteAddress(),
                (InetSocketAddress) link.channel.localAddress(),
                proposal.contexts(),
                tls == null ? null : tls.engine().getSession());
        int rank = server.count(1);
        counted = true;
        try {
            server.executor.execute(() -> {
                Acceptor.Decision decision = server.decide(request, rank);
                link.post(() -> decided(proposal, decision));
            });
        } catch (RejectedExecutionException e) {
            link.reject(Rejection.TEMPORARY_CONGESTION);
        }
    }

    private void decided(Pdu.AssociateRq proposal, Acceptor.Decision decision) {
        if (decision instanceof Acceptance terms) {
            MessageEncoder encoder = new MessageEncoder(proposal.user().maxLength());
            dispatcher = new Dispatcher(terms, link.settings.limits(), encoder, peer);
            link.accept(Negotiation.answer(proposal, terms, link.settings), terms.services());
        } else {
            link.reject((Rejection) decision);
        }
    }

    @Override
    public void message(Message message) throws MalformedPduException {
        if (message.isResponse()) {
            throw new MalformedPduException("a response came to a request that was never made");
        }
        if (message.operation == Operation.C_CANCEL) {
            requests.stream()
                    .filter(request -> request.id() == message.respondsTo())
                    .forEach(request -> request.cancelled = true);
            return;
        }
        requests.add(message);
        if (requests.size() == 1) {
            start(message);
        } else {
            // The peer is running ahead: leave the rest in its socket rather than in memory.
            link.setReading(false);
        }
    }

    private void start(Message request) {
        Dispatcher current = Objects.requireNonNull(dispatcher);
        try {
            if (request.operation == Operation.C_ECHO) {
                thenContinue(current.answer(request, link));
            } else if (closing) {
                thenContinue(current.refuse(request, link, "The server is shutting down"));
            } else {
                server.executor.execute(() -> thenContinue(current.answer(request, link)));
            }
        } catch (RejectedExecutionException e) {
            thenContinue(current.refuse(request, link, "The server is busy; try again later"));
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Neither stage can fail.
    private void thenContinue(CompletableFuture<Boolean> answered) {
        answered.thenRun(() -> link.post(this::answered));
    }

    private void answered() {
        requests.poll();
        if (!link.isOpen()) {
            requests.clear();
        }
        link.setReading(requests.size() <= 1);
        Message next = requests.peek();
        if (next != null) {
            start(next);
        } else if (releaseRequested) {
            link.confirmRelease();
        } else if (closing) {
            shutDown();
        }
        leaveIfDone();
    }

    @Override
    public void releaseRequested() {
        releaseRequested = true;
        if (requests.isEmpty()) {
            link.confirmRelease();
        }
    }

    /** Ends the association once the request in progress has been answered. */
    void shutDown() {
        if (requests.isEmpty() && !link.isOpen()) {
            link.abort("the server is shutting down");
        } else if (requests.isEmpty() && !aborting) {
            aborting = true;
            link.startTimer(RELEASE_GRACE, () -> link.abort("the server is shutting down"));
        }
        closing = true;
    }

    /** The server waits for the service too, even if its peer has gone. */
    void leaveIfDone() {
        settle();
        if (requests.isEmpty() && !link.channel.isOpen()) {
            server.forget(this);
        }
    }

    @Override
    public void ended(String why, boolean orderly) {
        if (counted) {
            server.count(-1);
        }
        if (!orderly) {
            Log.info("DICOM connection from " + peer + " ended: " + why);
        }
    }

    @Override
    public void holding(long bytes) {
        unfinished = bytes;
        if (!settle()) {
            link.drop("too many large messages are arriving at once");
        }
    }

    /** Squares what is held with the server's budget; false if it has grown beyond that. */
    private boolean settle() {
        long held = (link.channel.isOpen() ? unfinished : 0)
                + requests.stream().mapToLong(Message::size).sum();
        long more = Math.max(0, held - SMALL) - borrowed;
        borrowed += more;
        return more == 0 || server.budget.addAndGet(-more) >= 0 || more < 0;
    }

    @Override
    public boolean isBusy() {
        return !requests.isEmpty();
    }
}
