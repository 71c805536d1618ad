package org.gantryris.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.server.platform.LaunchException;
import org.gantryris.server.platform.Ports;
import org.gantryris.site.Addresses;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code gantry run}. */
final class RunOptions {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Everything that is written: database, logs, secrets. Default: gantry-data.")
    Path data = Path.of("gantry-data");

    @Option(
            names = "--site",
            paramLabel = "FILE",
            description = "Apply a site file at start: adds and updates, never deletes.")
    @Nullable
    Path site;

    // Without the fallback value, picocli would make the flag the opposite of GANTRY_DEMO.
    @Option(
            names = "--demo",
            arity = "0",
            fallbackValue = "true",
            description = "Fill an empty database with a fictitious department.")
    boolean demo;

    @Option(names = "--bind", paramLabel = "ADDRESS", description = "The address to listen on. Default: 127.0.0.1.")
    String bind = "127.0.0.1";

    @Option(
            names = "--port-offset",
            paramLabel = "N",
            description = "Added to every port: web 8080, DICOM 11112, HL7 2575, database 15432. Default: 0.")
    int portOffset;

    @Option(
            names = "--db-url",
            paramLabel = "JDBC_URL",
            description = "An external PostgreSQL database, with GANTRY_DB_USER and GANTRY_DB_PASSWORD."
                    + " Default: the embedded one.")
    @Nullable
    String dbUrl;

    @Mixin
    PostgresChoice postgres;

    @Mixin
    QueueHold hold;

    @Mixin
    BackupSchedule backups;

    @Option(
            names = "--downtime-dir",
            paramLabel = "DIR",
            description = "Where the downtime list is written. Default: downtime in the data folder.")
    @Nullable
    Path downtime;

    @Option(
            names = "--trusted-proxy",
            paramLabel = "LIST",
            description = "The IP addresses of proxies whose X-Forwarded-For and -Proto count. Default: none.")
    String proxies = "";

    @Mixin
    TlsOptions tls;

    /** What the application and WildFly's configuration read. */
    Map<String, String> properties() {
        Map<String, String> properties = new TreeMap<>(tls.properties());
        properties.put("gantry.backups", String.valueOf(backups.folder != null));
        if (downtime != null) {
            properties.put("gantry.downtime", downtime.toAbsolutePath().toString());
        }
        if (!proxies.isEmpty()) {
            properties.put(
                    "gantry.trustedProxies",
                    Stream.of(proxies.split(",", -1))
                            .map(proxy -> asPattern(proxy.strip()))
                            .collect(Collectors.joining("|")));
        }
        return properties;
    }

    private static String asPattern(String proxy) {
        String mistake = "--trusted-proxy takes IP addresses, but not \"" + proxy + "\".";
        if (proxy.contains("/") || Addresses.Range.parse(proxy).isEmpty()) {
            throw new LaunchException(mistake);
        }
        try {
            return InetAddress.getAllByName(proxy)[0].getHostAddress().replace(".", "[.]");
        } catch (UnknownHostException e) {
            throw new LaunchException(mistake, e);
        }
    }

    void checkPortOffset() {
        if (portOffset < 0 || portOffset > Ports.MAX_OFFSET) {
            throw new LaunchException(
                    "The port offset must be from 0 to " + Ports.MAX_OFFSET + ", but is " + portOffset + ".");
        }
    }

    InetAddress bindAddress() {
        try {
            InetAddress address = InetAddress.getAllByName(bind)[0];
            new ServerSocket(0, 1, address).close();
            return address;
        } catch (UnknownHostException e) {
            throw new LaunchException("Cannot listen on " + bind + ", which is no address or known host name.", e);
        } catch (IOException e) {
            throw new LaunchException("Cannot listen on " + bind + ", which is not an address of this machine.", e);
        }
    }
}
