package org.gantryris.tls;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The TLS options of {@code gantry run}. The files are read once, so that all protocols show the same certificate. */
@ApplicationScoped
public class NodeTls {
    public static final String CERTIFICATE = "gantry.tls.certificate";
    public static final String KEY = "gantry.tls.key";
    public static final String AUTHORITIES = "gantry.tls.authorities";
    private Credentials credentials;

    /** A protocol that Gantry listens for. */
    public enum Port {
        WEB,
        DICOM,
        HL7;
        /** The system property that holds its {@link Mode}. */
        public String property() {
            return "gantry.tls." + this;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public enum Mode {
        PLAIN,
        TLS,
        /** The client must show a certificate too. */
        MUTUAL
    }

    @PostConstruct
    void read() {
        credentials = Credentials.read(file(CERTIFICATE), file(KEY), file(AUTHORITIES));
    }

    public Credentials credentials() {
        return credentials;
    }

    public Mode mode(Port port) {
        return Mode.valueOf(System.getProperty(port.property(), Mode.PLAIN.name()));
    }
    /** The name of a listener in the ready line. */
    public String label(String name, Port port) {
        return mode(port) == Mode.PLAIN ? name : name + " over TLS";
    }

    private static @Nullable Path file(String property) {
        String path = System.getProperty(property);
        return path == null ? null : Path.of(path);
    }
}
