package org.gantryris.dicom.wire.net;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.pdu.MalformedPduException;
import org.gantryris.dicom.wire.net.pdu.Pdu;
import org.jspecify.annotations.Nullable;

/**
 * The state machine of PS3.8 section 9.2, for both sides; comments name the standard's actions. Only {@link #send}
 * and {@link #isOpen} may be called from outside the connection's thread.
 */
final class UpperLayer extends Connection {
    /** The service user. Called on the connection's thread, so it must not block. */
    interface User {
        /** A-ASSOCIATE-RQ for an acceptor; A-ASSOCIATE-AC or A-ASSOCIATE-RJ for a requestor. */
        void associate(Pdu pdu);

        void message(Message message) throws MalformedPduException;

        /** To be answered by {@link #confirmRelease}. */
        void releaseRequested();

        /** Called once, however the association or the attempt at one has ended. */
        void ended(String why, boolean orderly);

        /** Keeps the idle timer from expiring. */
        boolean isBusy();

        /** How many bytes are kept of a PDU and a message that have not all come. */
        default void holding(long bytes) {}
    }

    private final User user;
    private volatile State state = State.STA1;
    private Pdu.@Nullable AssociateRq request;
    private Map<String, DicomService> services = Map.of();
    private MessageAssembler assembler = new MessageAssembler(Map.of(), 0);
    private long lastActivity;

    UpperLayer(Channel channel, Settings settings, User user) {
        super(channel, settings);
        this.user = user;
    }

    /** AE-5. */
    void awaitRequest() {
        state = State.STA2;
        Duration artim = settings.artimTimeout();
        startTimer(artim, () -> drop("no association request came within " + words(artim)));
    }

    /** AE-2. */
    void requestAssociation(Pdu.AssociateRq proposal) {
        request = proposal;
        enter(State.STA5, proposal);
    }

    /** AE-7. */
    void accept(Pdu.AssociateAc accept, Map<String, DicomService> offered) {
        if (state == State.STA3) {
            services = offered;
            establish(accept);
            enter(State.STA6, accept);
        }
    }

    /** AE-8. */
    void reject(Rejection rejection) {
        if (state == State.STA3) {
            Pdu reject = new Pdu.AssociateRj(rejection.result(), rejection.source(), rejection.reason());
            finish(reject, "the association was rejected: " + rejection.describe(), false);
        }
    }

    /** AR-1. */
    void requestRelease() {
        if (state == State.STA6) {
            enter(State.STA7, new Pdu.ReleaseRq());
        }
    }

    /** AR-4. */
    void confirmRelease() {
        if (state == State.STA8) {
            finish(new Pdu.ReleaseRp(), "the peer released the association", true);
        }
    }

    /** AA-1. */
    void abort(String why) {
        abort(new Pdu.Abort(Pdu.Abort.SERVICE_USER, Pdu.Abort.NOT_SPECIFIED), why);
    }

    boolean isOpen() {
        State now = state;
        return now == State.STA6 || now == State.STA8;
    }

    /** DT-1 and AR-7. Sends in the order of the calls; the result tells whether the socket took it all. */
    @SuppressWarnings("FutureReturnValueIgnored") // The listener reports the outcome.
    CompletableFuture<Boolean> send(List<Pdu> data) {
        CompletableFuture<Boolean> sent = new CompletableFuture<>();
        boolean posted = post(() -> {
            if (!isOpen()) {
                sent.complete(false);
                return;
            }
            write(data).addListener(written -> {
                lastActivity = System.nanoTime();
                sent.complete(written.isSuccess());
            });
        });
        return posted ? sent : CompletableFuture.completedFuture(false);
    }

    @Override
    void received(Pdu pdu) throws MalformedPduException {
        lastActivity = System.nanoTime();
        if (pdu instanceof Pdu.Abort abort) {
            drop("the peer aborted the association (source " + abort.source() + ", reason " + abort.reason() + ")");
        } else if (!state.isOver() && !transition(pdu)) {
            throw new MalformedPduException(
                    Pdu.Abort.UNEXPECTED_PDU, pdu.getClass().getSimpleName() + " is not expected in " + state);
        }
    }

    private boolean transition(Pdu pdu) throws MalformedPduException {
        if (pdu instanceof Pdu.PDataTf data && (state == State.STA6 || state == State.STA7)) {
            deliver(data); // DT-2, AR-6
        } else if (pdu instanceof Pdu.AssociateRq proposal && state == State.STA2) {
            indicate(proposal); // AE-6
        } else if (pdu instanceof Pdu.AssociateAc accept && state == State.STA5) {
            establish(accept); // AE-3
            user.associate(accept);
        } else if (pdu instanceof Pdu.AssociateRj && state == State.STA5) {
            user.associate(pdu); // AE-4
            drop("the association was rejected");
        } else if (pdu instanceof Pdu.ReleaseRq && state == State.STA6) {
            state = State.STA8; // AR-2
            user.releaseRequested();
        } else if (pdu instanceof Pdu.ReleaseRq && state == State.STA7) {
            enter(State.STA11, new Pdu.ReleaseRp()); // AR-8, AR-9
        } else if (pdu instanceof Pdu.ReleaseRp && (state == State.STA7 || state == State.STA11)) {
            end(State.STA1, "the association was released", true); // AR-3
            drop("");
        } else {
            return false;
        }
        return true;
    }

    private void indicate(Pdu.AssociateRq proposal) {
        stopTimer();
        request = proposal;
        state = State.STA3;
        if ((proposal.protocolVersion() & 1) == 0) {
            reject(Rejection.PROTOCOL_VERSION_NOT_SUPPORTED);
        } else if (!proposal.applicationContext().equals(Uid.APPLICATION_CONTEXT)) {
            reject(Rejection.APPLICATION_CONTEXT_NOT_SUPPORTED);
        } else {
            user.associate(proposal);
        }
    }

    private void establish(Pdu.AssociateAc accept) {
        Map<Integer, AcceptedContext> contexts = Negotiation.agreed(Objects.requireNonNull(request), accept);
        assembler = new MessageAssembler(contexts, this::maxDataSetBytes);
        state = State.STA6;
        lastActivity = System.nanoTime();
        startTimer(settings.idleTimeout(), this::checkIdle);
    }

    private int maxDataSetBytes(AcceptedContext context) {
        DicomService service = services.get(context.abstractSyntax());
        return service != null && service.maxEncodedBytes() > 0
                ? service.maxEncodedBytes()
                : settings.limits().maxBytes();
    }

    private void deliver(Pdu.PDataTf data) throws MalformedPduException {
        for (Pdu.Pdv pdv : data.values()) {
            Message message = assembler.add(pdv);
            if (message != null) {
                user.message(message);
            }
        }
    }

    private void checkIdle() {
        Duration left = settings.idleTimeout().minusNanos(user.isBusy() ? 0 : System.nanoTime() - lastActivity);
        if (left.toMillis() > 0) {
            startTimer(left, this::checkIdle);
        } else {
            abort("the association was idle for " + words(settings.idleTimeout()));
        }
    }

    /** AA-1 before an association, AA-8 during one. */
    @Override
    void violated(MalformedPduException violation) {
        Pdu.Abort abort = state == State.STA2
                ? new Pdu.Abort(Pdu.Abort.SERVICE_USER, Pdu.Abort.NOT_SPECIFIED)
                : new Pdu.Abort(Pdu.Abort.SERVICE_PROVIDER, violation.abortReason());
        abort(abort, "the peer broke the protocol: " + violation.getMessage());
    }

    @Override
    void paused(int unread) {
        user.holding((long) unread + assembler.size());
    }

    @Override
    boolean isInsideMessage() {
        return assembler.isInsideMessage();
    }

    /** AA-2 to AA-5. */
    @Override
    void lost(String why) {
        // A connection that never asks for anything, such as a health probe's, is no fault.
        end(State.STA1, why, state == State.STA2 && !channel.isActive());
    }

    /** A peer that deserves an abort cannot be trusted to hang up, so Sta13 lasts only until the PDU is written. */
    @SuppressWarnings("FutureReturnValueIgnored") // The listener closes, whatever the outcome.
    private void abort(Pdu.Abort abort, String why) {
        if (!state.isOver()) {
            finish(abort, why, false);
        }
        write(List.of()).addListener(ChannelFutureListener.CLOSE);
    }

    private void finish(Pdu last, String why, boolean orderly) {
        end(State.STA13, why, orderly);
        startTimer(settings.artimTimeout(), () -> drop(why));
        enter(State.STA13, last);
    }

    private void end(State next, String why, boolean orderly) {
        boolean wasOver = state.isOver();
        state = next;
        if (!wasOver) {
            user.ended(why, orderly);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the connection.
    private void enter(State next, Pdu pdu) {
        state = next;
        write(List.of(pdu));
    }
}
