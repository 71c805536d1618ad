package org.gantryris.server.benchmark;

import java.net.URI;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.gantryris.dicom.wire.net.Destination;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.Ports;

/**
 * How to reach the Gantry that is measured.
 *
 * @param password that of admin
 * @param folder for temporary files
 * @param pid of the application server
 */
record Server(int portOffset, String password, Database database, Path folder, long pid) {
    static final int DICOM_PORT = 11_112;
    static final int HL7_PORT = 2575;

    URI web(String path) {
        return URI.create("http://127.0.0.1:" + (Ports.WEB + portOffset) + path);
    }

    Destination dicom() {
        return new Destination("GANTRY", "127.0.0.1", DICOM_PORT + portOffset);
    }

    long number(String query) throws SQLException {
        try (Connection connection = database.connect();
                java.sql.Statement sql = connection.createStatement();
                ResultSet row = sql.executeQuery(query)) {
            row.next();
            return row.getLong(1);
        }
    }
}
