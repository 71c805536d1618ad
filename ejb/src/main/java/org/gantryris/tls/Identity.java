package org.gantryris.tls;

import java.net.Socket;
import java.nio.file.Path;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/** One certificate with its key, or none. It is shown whichever authorities the peer names, so that the peer can say what is wrong with it. */
final class Identity extends X509ExtendedKeyManager {
    static final Identity NONE = new Identity(List.of(), null);
    private static final String ALIAS = "gantry";
    final List<X509Certificate> chain;
    final @Nullable PrivateKey key;

    private Identity(List<X509Certificate> chain, @Nullable PrivateKey key) {
        this.chain = chain;
        this.key = key;
    }

    static Identity read(Path certificates, Path key) {
        List<X509Certificate> chain = Pem.certificates(certificates);
        PrivateKey read = Pem.privateKey(key, chain.get(0).getPublicKey(), certificates);
        for (int i = 1; i < chain.size(); i++) {
            if (!chain.get(i - 1).getIssuerX500Principal().equals(chain.get(i).getSubjectX500Principal())
                    || chain.indexOf(chain.get(i)) < i) {
                throw new PemException(
                        "Certificate " + (i + 1) + " in " + certificates
                                + " is not the issuer of the one before it; put each issuer once, after the certificate that it signed.");
            }
        }
        return new Identity(chain, read);
    }

    private @Nullable String aliasFor(String... keyTypes) {
        return key != null && Arrays.asList(keyTypes).contains(key.getAlgorithm()) ? ALIAS : null;
    }

    @Override
    public String[] getClientAliases(String keyType, Principal[] issuers) {
        return Stream.ofNullable(aliasFor(keyType)).toArray(String[]::new);
    }

    @Override
    public String[] getServerAliases(String keyType, Principal[] issuers) {
        return getClientAliases(keyType, issuers);
    }

    @Override
    public @Nullable String chooseClientAlias(String[] keyTypes, Principal[] issuers, Socket socket) {
        return aliasFor(keyTypes);
    }

    @Override
    public @Nullable String chooseEngineClientAlias(String[] keyTypes, Principal[] issuers, SSLEngine engine) {
        return aliasFor(keyTypes);
    }

    @Override
    public @Nullable String chooseServerAlias(String keyType, Principal[] issuers, Socket socket) {
        return aliasFor(keyType);
    }

    @Override
    public @Nullable String chooseEngineServerAlias(String keyType, Principal[] issuers, SSLEngine engine) {
        return aliasFor(keyType);
    }

    @Override
    public X509Certificate[] getCertificateChain(String alias) {
        return chain.toArray(X509Certificate[]::new);
    }

    @Override
    public @Nullable PrivateKey getPrivateKey(String alias) {
        return key;
    }
}
