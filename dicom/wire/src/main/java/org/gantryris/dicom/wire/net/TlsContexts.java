package org.gantryris.dicom.wire.net;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManager;

/** Makes what {@link Destination} and {@link DicomServer#listen} take for TLS. */
public final class TlsContexts {
    private TlsContexts() {}
    /** It checks that the server's certificate names the host that was called. */
    public static SslContext client(
            KeyManager own, TrustManager trust, List<String> versions, List<String> cipherSuites) throws SSLException {
        return SslContextBuilder.forClient()
                .sslProvider(SslProvider.JDK)
                .keyManager(own)
                .trustManager(trust)
                .protocols(versions)
                .ciphers(cipherSuites)
                .endpointIdentificationAlgorithm("HTTPS")
                .build();
    }

    public static SslContext server(
            KeyManager own,
            TrustManager trust,
            List<String> versions,
            List<String> cipherSuites,
            boolean demandsCertificate)
            throws SSLException {
        return SslContextBuilder.forServer(own)
                .sslProvider(SslProvider.JDK)
                .trustManager(trust)
                .protocols(versions)
                .ciphers(cipherSuites)
                .clientAuth(demandsCertificate ? ClientAuth.REQUIRE : ClientAuth.NONE)
                .build();
    }
}
