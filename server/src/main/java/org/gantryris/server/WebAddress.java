package org.gantryris.server;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.URI;

/** Where a node's pages are. */
record WebAddress(InetAddress bind, int port) {

    /** Whether GET /health answers 200. */
    boolean healthy() {
        InetAddress host = bind.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : bind;
        try {
            var request =
                    (HttpURLConnection) URI.create(url(host) + "health").toURL().openConnection(Proxy.NO_PROXY);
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

    private String url(InetAddress host) {
        String address = host.getHostAddress();
        return "http://" + (host instanceof Inet6Address ? "[" + address + "]" : address) + ":" + port + "/";
    }

    @Override
    public String toString() {
        return url(bind);
    }
}
