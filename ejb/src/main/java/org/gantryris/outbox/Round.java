package org.gantryris.outbox;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import org.gantryris.site.Site;
import org.gantryris.store.Failures;
import org.jspecify.annotations.Nullable;

/** Empties one queue, on a thread of its own, and keeps the connection for a while in case more comes. */
final class Round implements Runnable {
    private static final Logger LOG = Logger.getLogger(Round.class.getName());
    private static final int LINGER_SECONDS = 10;

    private final Recipient recipient;
    private final Courier courier;
    private final Site site;
    private final Backlog backlog;
    private final Semaphore work = new Semaphore(1);
    private volatile boolean wanted = true;
    private Courier.@Nullable Line line;

    Round(Recipient recipient, Courier courier, Site site, Backlog backlog) {
        this.recipient = recipient;
        this.courier = courier;
        this.site = site;
        this.backlog = backlog;
    }

    /** Says that there is more to send. A round that began under another set-up ends instead. */
    void nudge(Site current) {
        wanted &= site.equals(current);
        work.release();
    }

    /** Ends after the message in hand. */
    void end() {
        wanted = false;
        work.release();
    }

    @Override
    public void run() {
        try {
            try {
                while (work.tryAcquire(LINGER_SECONDS, TimeUnit.SECONDS) && wanted) {
                    work.drainPermits();
                    drain();
                }
            } catch (IOException e) {
                if (backlog.failed(
                                recipient,
                                requireNonNullElse(e.getMessage(), e.getClass().getSimpleName()))
                        == 1) {
                    LOG.warning(
                            recipient + " takes no messages; they are kept, and the Interfaces page has the reason");
                }
            } finally {
                hangUp();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException e) {
            String reason = Failures.log(LOG, "Delivery to " + recipient, e);
            if (!Failures.isDatabaseDown(e)) {
                backlog.failed(recipient, reason);
            }
        }
    }

    private void drain() throws IOException {
        List<Long> ids;
        // What comes after a short batch brings a nudge of its own.
        do {
            ids = backlog.next(recipient);
            for (long id : ids) {
                Optional<byte[]> content = wanted ? backlog.content(id) : Optional.empty();
                if (content.isPresent()) {
                    settle(id, content.get());
                    if (id == ids.get(0)) {
                        backlog.answered(recipient);
                    }
                }
            }
        } while (wanted && ids.size() == Backlog.BATCH);
    }

    private void settle(long id, byte[] content) throws IOException {
        try {
            send(content);
            backlog.delivered(id);
        } catch (Courier.NotNow e) {
            if (!backlog.postpone(id, String.valueOf(e.getMessage()))) {
                throw e;
            }
        } catch (Courier.Refused e) {
            backlog.park(id, String.valueOf(e.getMessage()));
            LOG.warning(recipient + " has refused message " + id + ", which is parked");
        }
    }

    private void send(byte[] content) throws IOException, Courier.Refused {
        if (line != null) {
            try {
                line.deliver(content);
                return;
            } catch (Courier.NotNow e) {
                throw e;
            } catch (IOException e) {
                // Many receivers hang up after each message, or when idle; that is no reason to back off.
                hangUp();
            }
        }
        line = courier.open(site, recipient.name());
        line.deliver(content);
    }

    private void hangUp() {
        if (line != null) {
            line.close();
            line = null;
        }
    }
}
