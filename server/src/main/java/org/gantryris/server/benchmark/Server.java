package org.gantryris.server.benchmark;

import java.net.URI;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.Ports;

/** How to reach the Gantry that is measured. The password is that of admin. */
record Server(int portOffset, String password, Database database) {
    static final int DICOM_PORT = 11_112;
    static final int HL7_PORT = 2575;

    URI web(String path) {
        return URI.create("http://127.0.0.1:" + (Ports.WEB + portOffset) + path);
    }
}
