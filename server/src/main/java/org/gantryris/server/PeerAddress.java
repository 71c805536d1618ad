package org.gantryris.server;

import org.gantryris.server.platform.LaunchException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a client command finds the server. */
final class PeerAddress {
    @Option(names = "--host", paramLabel = "HOST", description = "The server. Default: 127.0.0.1.")
    String host = "127.0.0.1";

    @Option(names = "--port", paramLabel = "PORT", description = "Its port. Default: Gantry's own, plus the offset.")
    @Nullable
    Integer port;

    @Option(names = "--port-offset", paramLabel = "N", description = "As given to gantry run. Default: 0.")
    int portOffset;

    int port(int standard) {
        int chosen = port == null ? standard + portOffset : port;
        if (chosen < 1 || chosen > 65_535) {
            throw new LaunchException("The port must be from 1 to 65535, but is " + chosen + ".");
        }
        return chosen;
    }
}
