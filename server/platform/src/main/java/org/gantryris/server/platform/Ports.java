package org.gantryris.server.platform;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** The ports that the launcher owns, before the offset. The application opens those of DICOM and HL7. */
public final class Ports {
    public static final int WEB = 8080;

    /** Not 5432, which a PostgreSQL of the machine's own would hold. */
    public static final int DATABASE = 15432;

    public static final int MAX_OFFSET = 65535 - DATABASE;

    private Ports() {}

    public static void requireFree(String purpose, InetAddress address, int port) {
        try (var socket = new ServerSocket()) {
            socket.setReuseAddress(true);
            socket.bind(new InetSocketAddress(address, port));
        } catch (IOException e) {
            throw new LaunchException(
                    "The " + purpose + " port " + port + " on " + address.getHostAddress()
                            + " is already in use; stop the program that holds it, or choose other ports with"
                            + " --port-offset.",
                    e);
        }
    }
}
