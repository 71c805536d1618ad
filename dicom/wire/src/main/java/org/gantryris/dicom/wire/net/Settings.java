package org.gantryris.dicom.wire.net;

import java.time.Duration;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.data.DataSetLimits;

/**
 * Limits and timers, for server and client alike.
 *
 * @param maxPduLength the longest P-DATA-TF accepted, as announced to the peer
 * @param limits for each data set received
 * @param artimTimeout the wait for a connection, for its association request, and for the peer to hang up at the end
 * @param idleTimeout how long an association may last with no PDU received and no request in progress
 * @param responseTimeout the wait for each answer of the peer, and for the peer to take what is sent to it
 * @param shutdownTimeout how long a closing server lets work in flight go on
 */
public record Settings(
        int maxPduLength,
        DataSetLimits limits,
        Duration artimTimeout,
        Duration idleTimeout,
        Duration responseTimeout,
        Duration shutdownTimeout) {
    public static final Settings DEFAULT = new Settings(
            65536,
            DataSetLimits.DEFAULT,
            Duration.ofSeconds(30),
            Duration.ofMinutes(5),
            Duration.ofSeconds(60),
            Duration.ofSeconds(10));

    public Settings {
        if (maxPduLength < 128 || maxPduLength > 16 << 20) {
            throw new IllegalArgumentException("The maximum PDU length must be between 128 bytes and 16 MiB");
        }
        if (Stream.of(artimTimeout, idleTimeout, responseTimeout, shutdownTimeout)
                .anyMatch(t -> t.toMillis() < 1)) {
            throw new IllegalArgumentException("Timeouts must be at least a millisecond");
        }
    }

    public Settings withMaxPduLength(int bytes) {
        return new Settings(bytes, limits, artimTimeout, idleTimeout, responseTimeout, shutdownTimeout);
    }

    public Settings withLimits(DataSetLimits other) {
        return new Settings(maxPduLength, other, artimTimeout, idleTimeout, responseTimeout, shutdownTimeout);
    }

    public Settings withArtimTimeout(Duration timeout) {
        return new Settings(maxPduLength, limits, timeout, idleTimeout, responseTimeout, shutdownTimeout);
    }

    public Settings withIdleTimeout(Duration timeout) {
        return new Settings(maxPduLength, limits, artimTimeout, timeout, responseTimeout, shutdownTimeout);
    }

    public Settings withResponseTimeout(Duration timeout) {
        return new Settings(maxPduLength, limits, artimTimeout, idleTimeout, timeout, shutdownTimeout);
    }

    public Settings withShutdownTimeout(Duration timeout) {
        return new Settings(maxPduLength, limits, artimTimeout, idleTimeout, responseTimeout, timeout);
    }
}
