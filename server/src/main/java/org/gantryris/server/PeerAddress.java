package org.gantryris.server;

import org.gantryris.server.platform.LaunchException;
import org.gantryris.tls.Credentials;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where a client command finds the server. */
final class PeerAddress {
    @Option(names = "--host", paramLabel = "HOST", description = "The server. Default: 127.0.0.1.")
    String host = "127.0.0.1";

    @Option(names = "--port", paramLabel = "PORT", description = "Its port. Default: Gantry's own, plus the offset.")
    @Nullable
    Integer port;

    @Option(names = "--port-offset", paramLabel = "N", description = "As given to gantry run. Default: 0.")
    int portOffset;

    @Option(
            names = "--tls",
            arity = "0",
            fallbackValue = "true",
            description =
                    "Talk TLS, and check that the server's certificate names the host. Each of the next three implies it.")
    boolean tls;

    @Mixin
    TlsFiles files;

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    /** Null for plain TCP. A file from the environment does not imply TLS, since it may be meant for another port. */
    @Nullable
    Credentials credentials() {
        return tls
                        || command.commandLine().getParseResult().matchedOptions().stream()
                                .anyMatch(option -> option.longestName().startsWith("--tls-"))
                ? files.read()
                : null;
    }

    int port(int standard) {
        int chosen = port == null ? standard + portOffset : port;
        if (chosen < 1 || chosen > 65_535) {
            throw new LaunchException("The port must be from 1 to 65535, but is " + chosen + ".");
        }
        return chosen;
    }
}
