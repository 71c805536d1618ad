package org.gantryris.dicom.wire.net;

import io.netty.util.concurrent.ScheduledFuture;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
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
    private static final Duration PATIENCE = Duration.ofMillis(250);

    /** In bytes, for all associations together. */
    private static final Semaphore ROOM_FOR_UNREAD = new Semaphore(32 << 20);

    private final UpperLayer link;
    private final MessageEncoder encoder;
    private final Message request;
    private final Map<Integer, Function<DataSet, List<Pdu>>> encoders = new ConcurrentHashMap<>(2);
    private List<Pdu> pdus = new ArrayList<>();
    private int bytesSinceWait;
    private @Nullable ScheduledFuture<?> timer;
    private volatile boolean finished;
    private boolean stalled;
    private int reserved;

    ResponseBatch(UpperLayer link, MessageEncoder encoder, Message request) {
        this.link = link;
        this.encoder = encoder;
        this.request = request;
    }

    @Override
    public boolean add(DataSet match, boolean optionalKeysUnsupported) {
        return isWanted() && (!append(pending(match, optionalKeysUnsupported)) || flush().join());
    }

    @Override
    public boolean queue(DataSet match, boolean optionalKeysUnsupported) {
        if (!isWanted()) {
            return false;
        }
        List<Pdu> response = pending(match, optionalKeysUnsupported);
        if (stalled && !reserve(response)) {
            link.abort("the peer does not read its matches");
            return false;
        }
        if (append(response)) {
            CompletableFuture<Boolean> sent = flush();
            stalled = stalled
                    || !sent.copy()
                            .completeOnTimeout(false, PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                            .join();
        }
        return true;
    }

    private boolean isWanted() {
        return !finished && !request.cancelled && link.isOpen();
    }

    private List<Pdu> pending(DataSet match, boolean optionalKeysUnsupported) {
        // A pending response must have an identifier, and the character set may come unasked.
        DataSet identifier = match.isEmpty() ? new DataSet().setCharacterSet(SpecificCharacterSet.LATIN_1) : match;
        int status = optionalKeysUnsupported ? Status.PENDING_OPTIONAL_KEYS_NOT_SUPPORTED : Status.PENDING;
        return encoders.computeIfAbsent(status, key -> encoder.pending(request, key))
                .apply(identifier);
    }

    private boolean reserve(List<Pdu> response) {
        int bytes = response.stream().mapToInt(ResponseBatch::size).sum();
        boolean granted = ROOM_FOR_UNREAD.tryAcquire(bytes);
        reserved += granted ? bytes : 0;
        return granted;
    }

    private static int size(Pdu pdu) {
        return ((Pdu.PDataTf) pdu).values().get(0).fragment().remaining();
    }

    synchronized CompletableFuture<Boolean> finish(List<Pdu> last) {
        finished = true;
        pdus.addAll(last);
        return flush().whenComplete((sent, failure) -> ROOM_FOR_UNREAD.release(reserved));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A delayed flush that fails closes the connection.
    private synchronized boolean append(List<Pdu> response) {
        for (Pdu pdu : response) {
            pdus.add(pdu);
            bytesSinceWait += size(pdu);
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
