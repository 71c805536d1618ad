package org.gantryris.tls;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Who this side of a TLS connection is, and whom it trusts. */
public final class Credentials {
    public static final List<String> VERSIONS = List.of("TLSv1.3", "TLSv1.2");
    /** Forward secrecy and authenticated encryption only, as BCP 195 asks. Those of TLS 1.2 have WITH in their names. */
    public static final List<String> CIPHER_SUITES = List.of(
            "TLS_AES_256_GCM_SHA384",
            "TLS_AES_128_GCM_SHA256",
            "TLS_CHACHA20_POLY1305_SHA256",
            "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384",
            "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256",
            "TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384",
            "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256",
            "TLS_DHE_RSA_WITH_AES_256_GCM_SHA384",
            "TLS_DHE_RSA_WITH_AES_128_GCM_SHA256");

    private static final int LINGER_SECONDS = 2;
    private final Identity identity;
    /** Empty for those of the Java runtime. */
    private final List<X509Certificate> authorities;

    private Credentials(Identity identity, List<X509Certificate> authorities) {
        this.identity = identity;
        this.authorities = authorities;
    }

    /** Without a key file, the key is looked for beside the certificates.
     * @throws PemException if a file will not do */
    public static Credentials read(@Nullable Path certificates, @Nullable Path key, @Nullable Path authorities) {
        return new Credentials(
                certificates == null ? Identity.NONE : Identity.read(certificates, key == null ? certificates : key),
                authorities == null ? List.of() : Pem.certificates(authorities));
    }

    public Optional<X509Certificate> certificate() {
        return identity.chain.stream().findFirst();
    }

    /** For calling a server that has these same credentials. */
    public Credentials trustingOnlyItself() {
        return new Credentials(identity, List.of(certificate().orElseThrow()));
    }

    public KeyManager keyManager() {
        return identity;
    }

    public TrustManager trustManager() {
        try {
            TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
            factory.init(authorities.isEmpty() ? null : authorityStore());
            return factory.getTrustManagers()[0];
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException(e);
        }
    }

    public SSLContext context() {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(new KeyManager[] {identity}, new TrustManager[] {trustManager()}, null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The key, its certificates and the authorities, as a PKCS#12 file. */
    public byte[] asKeyStore(String password) throws IOException {
        try {
            KeyStore store = authorityStore();
            store.setKeyEntry(
                    "gantry", identity.key, password.toCharArray(), identity.chain.toArray(X509Certificate[]::new));
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            store.store(file, password.toCharArray());
            return file.toByteArray();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Shakes hands on a connected socket, and checks that the peer's certificate names the host. A failure closes the socket. */
    public Socket secure(Socket connected, String host, Duration timeout) throws IOException {
        try {
            // Else closing would wait for ever for a writer whose peer has stopped reading.
            connected.setSoLinger(true, LINGER_SECONDS);
            connected.setSoTimeout((int) timeout.toMillis());
            SSLSocket socket =
                    (SSLSocket) context().getSocketFactory().createSocket(connected, host, connected.getPort(), true);
            SSLParameters parameters = socket.getSSLParameters();
            parameters.setProtocols(VERSIONS.toArray(String[]::new));
            parameters.setCipherSuites(CIPHER_SUITES.toArray(String[]::new));
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            socket.setSSLParameters(parameters);
            socket.startHandshake();
            return socket;
        } catch (IOException e) {
            connected.close();
            String reason = String.valueOf(e.getMessage());
            throw new SSLException(
                    "TLS failed: "
                            + (reason.contains("PKIX path building")
                                    ? "its certificate is not from a trusted authority"
                                    : reason.replaceFirst("\\.$", "")),
                    e);
        }
    }

    private KeyStore authorityStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        for (int i = 0; i < authorities.size(); i++) {
            store.setCertificateEntry("authority-" + i, authorities.get(i));
        }
        return store;
    }
}
