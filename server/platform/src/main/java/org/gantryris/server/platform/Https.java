package org.gantryris.server.platform;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Turns WildFly's listener to TLS. WildFly reads no PEM, so it gets a key store among the data folder's secrets, for the time of the run. */
public final class Https implements AutoCloseable {
    /** The format needs one. What guards the key is the folder's permissions, as with the PEM file. */
    public static final String STORE_PASSWORD = "gantry";

    private final Path store;

    public Https(DataFolder data) {
        store = data.secrets().resolve("web.p12");
    }

    /** Returns the configuration with TLS in it.
     *
     * @param keyStore PKCS#12; a client's certificate may be its own, or come from an authority in it */
    public String secure(
            String configuration,
            byte[] keyStore,
            List<String> versions,
            List<String> cipherSuites,
            boolean demandsCertificate)
            throws IOException {
        Files.write(store, keyStore);
        Map<Boolean, String> ofTls12 = cipherSuites.stream()
                .collect(Collectors.partitioningBy(suite -> suite.contains("_WITH_"), Collectors.joining(":")));
        String tls = Folders.template("tls.xml")
                .formatted(
                        STORE_PASSWORD,
                        String.join(" ", versions),
                        ofTls12.get(true),
                        ofTls12.get(false),
                        demandsCertificate);
        return configuration
                .replace("<policy name=\"jacc\">", tls + "<policy name=\"jacc\">")
                .replace("<http-listener ", "<https-listener ssl-context=\"web\" ");
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(store);
    }
}
