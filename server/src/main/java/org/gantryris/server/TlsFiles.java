package org.gantryris.server;

import java.nio.file.Path;
import org.gantryris.server.platform.LaunchException;
import org.gantryris.tls.Credentials;
import org.gantryris.tls.PemException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The PEM files of a command, on either side of a connection. */
final class TlsFiles {
    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            description = "This side's certificate in PEM, followed by those of its issuers.")
    @Nullable
    Path certificate;

    @Option(
            names = "--tls-key",
            paramLabel = "FILE",
            description = "Its private key in PEM. Default: in the certificate's file.")
    @Nullable
    Path key;

    @Option(
            names = "--tls-ca",
            paramLabel = "FILE",
            description = "The authorities that peers' certificates must come from, in PEM. Default: Java's.")
    @Nullable
    Path authorities;

    Credentials read() {
        if (key != null && certificate == null) {
            throw new LaunchException("--tls-key needs --tls-cert.");
        }
        try {
            return Credentials.read(certificate, key, authorities);
        } catch (PemException e) {
            throw new LaunchException(String.valueOf(e.getMessage()), e);
        }
    }
}
