package org.gantryris.server;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.URI;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.gantryris.tls.Credentials;
import org.jspecify.annotations.Nullable;

/** Where a node's pages are. */
record WebAddress(InetAddress bind, int port, @Nullable Credentials tls) {

    /** Whether GET /health answers 200. */
    boolean healthy() {
        InetAddress host = bind.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : bind;
        try {
            var request =
                    (HttpURLConnection) URI.create(url(host) + "health").toURL().openConnection(Proxy.NO_PROXY);
            if (tls != null && request instanceof HttpsURLConnection secure) {
                // Its certificate is the only one trusted here, and need not name the address that it is bound to.
                secure.setSSLSocketFactory(tls.trustingOnlyItself().context().getSocketFactory());
                secure.setHostnameVerifier((name, session) -> isOwn(session, tls));
            }
            request.setConnectTimeout(2_000);
            request.setReadTimeout(10_000);
            request.setInstanceFollowRedirects(false);
            try {
                return request.getResponseCode() == HttpURLConnection.HTTP_OK;
            } finally {
                request.disconnect();
            }
        } catch (IOException notYet) {
            return false;
        }
    }

    private static boolean isOwn(SSLSession session, Credentials own) {
        try {
            return session.getPeerCertificates()[0].equals(own.certificate().orElseThrow());
        } catch (SSLPeerUnverifiedException e) {
            return false;
        }
    }

    private String url(InetAddress host) {
        String address = host.getHostAddress();
        return (tls == null ? "http://" : "https://") + (host instanceof Inet6Address ? "[" + address + "]" : address)
                + ":" + port + "/";
    }

    @Override
    public String toString() {
        return url(bind);
    }
}
