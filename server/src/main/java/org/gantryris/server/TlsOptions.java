package org.gantryris.server;

import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.server.platform.LaunchException;
import org.gantryris.tls.Credentials;
import org.gantryris.tls.NodeTls;
import org.gantryris.tls.NodeTls.Mode;
import org.gantryris.tls.NodeTls.Port;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which ports of {@code gantry run} have TLS. */
final class TlsOptions {
    @Mixin
    TlsFiles files;

    @Option(
            names = "--tls-on",
            paramLabel = "LIST",
            description = "The ports with TLS: any of web,dicom,hl7, or none. Default: all, if there is a certificate.")
    @Nullable
    String on;

    @Option(
            names = "--tls-client-auth",
            paramLabel = "LIST",
            description = "The ports whose clients must show a certificate from --tls-ca. Default: none.")
    String clientAuth = "none";

    /** Checks the options against each other, and reads the files. */
    Credentials check() {
        Credentials credentials = files.read();
        if (files.certificate == null && !secured().isEmpty()) {
            throw new LaunchException("--tls-on needs a certificate; give --tls-cert and --tls-key.");
        }
        for (Port port : ports("--tls-client-auth", clientAuth)) {
            if (!secured().contains(port)) {
                throw new LaunchException(
                        "--tls-client-auth names " + port + ", which has no TLS; see --tls-cert and --tls-on.");
            }
            if (files.authorities == null) {
                throw new LaunchException(
                        "--tls-client-auth needs --tls-ca, the authorities that clients' certificates must come from.");
            }
        }
        return credentials;
    }

    Mode mode(Port port) {
        return ports("--tls-client-auth", clientAuth).contains(port)
                ? Mode.MUTUAL
                : secured().contains(port) ? Mode.TLS : Mode.PLAIN;
    }

    /** An expired certificate does not stop the start, since the ports without TLS would stop with it. */
    List<String> warnings(InetAddress bind, Credentials credentials) {
        List<String> warnings = new ArrayList<>();
        String plain = Stream.of(Port.values())
                .filter(port -> mode(port) == Mode.PLAIN)
                .map(Port::toString)
                .collect(Collectors.joining(", "));
        if (!bind.isLoopbackAddress() && !plain.isEmpty()) {
            warnings.add("Warning: Gantry listens on " + bind.getHostAddress() + " without TLS for " + plain
                    + ", so what passes there can be read on the network; see --tls-cert and --tls-on.");
        }
        credentials.certificate().ifPresent(certificate -> {
            Instant from = certificate.getNotBefore().toInstant();
            Instant until = certificate.getNotAfter().toInstant();
            if (from.isAfter(Instant.now()) || until.isBefore(Instant.now().plus(Duration.ofDays(14)))) {
                warnings.add("Warning: the certificate in " + files.certificate + " is valid only from " + from + " to "
                        + until + ".");
            }
        });
        return warnings;
    }

    /** What {@link NodeTls} reads. */
    Map<String, String> properties() {
        Map<String, String> properties = new TreeMap<>();
        Stream.of(Port.values())
                .forEach(port -> properties.put(port.property(), mode(port).name()));
        Optional.ofNullable(files.certificate)
                .ifPresent(file -> properties.put(
                        NodeTls.CERTIFICATE, file.toAbsolutePath().toString()));
        Optional.ofNullable(files.key)
                .ifPresent(file ->
                        properties.put(NodeTls.KEY, file.toAbsolutePath().toString()));
        Optional.ofNullable(files.authorities)
                .ifPresent(file -> properties.put(
                        NodeTls.AUTHORITIES, file.toAbsolutePath().toString()));
        return properties;
    }

    private List<Port> secured() {
        return on != null ? ports("--tls-on", on) : files.certificate == null ? List.of() : List.of(Port.values());
    }

    private static List<Port> ports(String option, String list) {
        return list.equalsIgnoreCase("none")
                ? List.of()
                : Stream.of(list.split(",", -1))
                        .map(word -> Stream.of(Port.values())
                                .filter(port -> port.name().equalsIgnoreCase(word.strip()))
                                .findFirst()
                                .orElseThrow(() -> new LaunchException(
                                        option + " takes any of web,dicom,hl7, or none, but not \"" + word + "\".")))
                        .toList();
    }
}
