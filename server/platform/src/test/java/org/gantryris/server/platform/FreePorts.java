package org.gantryris.server.platform;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds a port offset for a test's server. */
public final class FreePorts {
    public static final int DICOM = 11112;
    public static final int HL7 = 2575;

    private static final Set<Integer> GIVEN_OUT = new HashSet<>();

    private FreePorts() {}

    /**
     * An offset at which Gantry's ports, and any further ones, are free and were not given out before. They stay below
     * the range from which the system takes the ports of outgoing connections.
     */
    public static synchronized int offset(int... further) {
        // Unseeded, so that two builds on one machine do not choose alike.
        for (int offset : new Random().ints(200, 10_000, 17_000).toArray()) {
            List<Integer> ports = IntStream.concat(
                            IntStream.of(Ports.WEB, Ports.DATABASE, DICOM, HL7), IntStream.of(further))
                    .mapToObj(port -> port + offset)
                    .toList();
            if (ports.stream().allMatch(FreePorts::free)) {
                GIVEN_OUT.addAll(ports);
                return offset;
            }
        }
        throw new IllegalStateException("Found no free port offset");
    }

    private static boolean free(int port) {
        try {
            new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
            return !GIVEN_OUT.contains(port);
        } catch (IOException taken) {
            return false;
        }
    }
}
