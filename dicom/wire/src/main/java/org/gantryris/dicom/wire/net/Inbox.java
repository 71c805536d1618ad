package org.gantryris.dicom.wire.net;

import io.netty.channel.Channel;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.gantryris.dicom.wire.net.pdu.Pdu;
import org.jspecify.annotations.Nullable;

/** Carries what arrives on a requestor's connection over to the thread that waits for it. */
final class Inbox implements UpperLayer.User {
    private static final int PAUSE_READING_AT = 64;

    private record End(String why, boolean orderly) {}

    final UpperLayer link;
    final String peer;
    volatile boolean busy;

    /** Runs on any thread, the connection's too, so it must not block. */
    volatile Runnable onRequest = () -> {};

    private final BlockingQueue<Object> arrivals = new LinkedBlockingQueue<>();
    private volatile boolean aborted;
    private @Nullable End end;

    Inbox(Channel channel, Settings settings, String peer) {
        this.link = new UpperLayer(channel, settings, this);
        this.peer = peer;
    }

    /** The next association PDU or message. Silence for the response timeout aborts the association. */
    Object take(String awaited) throws IOException {
        Duration timeout = link.settings.responseTimeout();
        Object arrival = poll(timeout);
        if (arrival != null) {
            return arrival;
        }
        if (end != null) {
            throw new IOException("No answer from " + peer + " to " + awaited + ": " + end.why());
        }
        abort("the peer did not answer in time");
        throw new SocketTimeoutException(peer + " did not answer " + awaited + " within " + Connection.words(timeout));
    }

    /** Null if nothing comes in time, or the association is over. */
    @Nullable
    Object poll(Duration timeout) throws InterruptedIOException {
        try {
            Object arrival = end != null ? end : arrivals.poll(timeout.toNanos(), TimeUnit.NANOSECONDS);
            if (arrival instanceof End last) {
                end = last;
                return null;
            }
            if (arrivals.isEmpty()) {
                link.setReading(true);
            }
            return arrival;
        } catch (InterruptedException e) {
            abort("the caller was interrupted");
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted while waiting for " + peer);
        }
    }

    void release() throws IOException {
        link.post(link::requestRelease);
        long deadline = System.nanoTime() + link.settings.responseTimeout().toNanos();
        while (end == null && System.nanoTime() - deadline < 0) {
            poll(Duration.ofNanos(deadline - System.nanoTime()));
        }
        if (end == null) {
            abort("the peer did not confirm the release");
            throw new SocketTimeoutException(
                    peer + " did not confirm the release within " + Connection.words(link.settings.responseTimeout()));
        }
        if (!end.orderly()) {
            throw new IOException("The association with " + peer + " was not released: " + end.why());
        }
    }

    void abort(String why) {
        aborted = true;
        link.post(() -> link.abort(why));
    }

    boolean isOpen() {
        return !aborted && link.isOpen();
    }

    @Override
    public void associate(Pdu pdu) {
        arrivals.add(pdu);
    }

    @Override
    public void message(Message message) {
        // Paused first, so that the thread that takes this message is sure to see it and resume.
        if (arrivals.size() >= PAUSE_READING_AT) {
            link.setReading(false);
        }
        arrivals.add(message);
        tellOfWaitingRequest();
    }

    boolean hasWaitingRequest() {
        return isOpen() && arrivals.peek() instanceof Message message && !message.isResponse();
    }

    void tellOfWaitingRequest() {
        if (hasWaitingRequest()) {
            onRequest.run();
        }
    }

    @Override
    public void releaseRequested() {
        link.confirmRelease();
    }

    @Override
    public void ended(String why, boolean orderly) {
        arrivals.add(new End(why, orderly));
    }

    @Override
    public boolean isBusy() {
        return busy;
    }
}
