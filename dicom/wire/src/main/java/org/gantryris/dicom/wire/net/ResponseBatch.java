package org.gantryris.dicom.wire.net;

import io.netty.util.concurrent.ScheduledFuture;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.net.pdu.Pdu;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the responses to one request, so that many leave in one write. A full batch holds the service up until the
 * peer has taken it; one that fills slowly leaves after a short delay.
 */
final class ResponseBatch implements Matches {
    private static final int FULL_BYTES = 32 * 1024;
    private static final Duration DELAY = Duration.ofMillis(20);

    private final UpperLayer link;
    private final MessageEncoder encoder;
    private final Message request;
    private List<Pdu> pdus = new ArrayList<>();
    private int bytesSinceWait;
    private @Nullable ScheduledFuture<?> timer;
    private volatile boolean finished;

    ResponseBatch(UpperLayer link, MessageEncoder encoder, Message request) {
        this.link = link;
        this.encoder = encoder;
        this.request = request;
    }

    @Override
    public boolean add(DataSet match, boolean optionalKeysUnsupported) {
        if (finished || request.cancelled || !link.isOpen()) {
            return false;
        }
        // A pending response must have an identifier, and the character set may come unasked.
        DataSet identifier = match.isEmpty() ? new DataSet().setCharacterSet(SpecificCharacterSet.LATIN_1) : match;
        int status = optionalKeysUnsupported ? Status.PENDING_OPTIONAL_KEYS_NOT_SUPPORTED : Status.PENDING;
        boolean full = append(encoder.respond(request, Response.of(status, null, identifier)));
        return !full || flush().join();
    }

    synchronized CompletableFuture<Boolean> finish(List<Pdu> last) {
        finished = true;
        pdus.addAll(last);
        return flush();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A delayed flush that fails closes the connection.
    private synchronized boolean append(List<Pdu> response) {
        for (Pdu pdu : response) {
            pdus.add(pdu);
            bytesSinceWait += ((Pdu.PDataTf) pdu).values().get(0).fragment().remaining();
        }
        if (bytesSinceWait >= FULL_BYTES) {
            bytesSinceWait = 0;
            return true;
        }
        if (timer == null) {
            timer = link.schedule(this::flush, DELAY);
        }
        return false;
    }

    private synchronized CompletableFuture<Boolean> flush() {
        if (timer != null) {
            timer.cancel(false);
            timer = null;
        }
        List<Pdu> batch = pdus;
        pdus = new ArrayList<>();
        return link.send(batch);
    }
}
