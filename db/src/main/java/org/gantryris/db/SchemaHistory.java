package org.gantryris.db;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import javax.sql.DataSource;

/** Tells when Flyway would find nothing to do, which spares most starts the second that it takes to load. */
final class SchemaHistory {
    private SchemaHistory() {}

    /** Whether exactly this release's migrations are applied, unchanged. In any doubt it is false, and Flyway names the cause. */
    static boolean isComplete(DataSource database, String folder) {
        try {
            return applied(database).equals(shipped(folder));
        } catch (SQLException | IOException | URISyntaxException doubt) {
            return false;
        }
    }

    private static Map<String, Integer> applied(DataSource database) throws SQLException {
        Map<String, Integer> checksums = new HashMap<>();
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(
                        "select case when success then script else 'failed' end, checksum from flyway_schema_history")) {
            while (row.next()) {
                checksums.put(row.getString(1), row.getInt(2));
            }
        }
        return checksums;
    }

    /** The module is a jar, or a folder while it is built. */
    private static Map<String, Integer> shipped(String folder) throws IOException, URISyntaxException {
        Path module =
                Path.of(requireNonNull(SchemaHistory.class.getProtectionDomain().getCodeSource())
                        .getLocation()
                        .toURI());
        if (Files.isDirectory(module)) {
            return checksums(module.resolve(folder));
        }
        try (FileSystem jar = FileSystems.newFileSystem(module)) {
            return checksums(jar.getPath(folder));
        }
    }

    /** As Flyway stores them: the CRC-32 of the lines without their ends. */
    private static Map<String, Integer> checksums(Path folder) throws IOException {
        Map<String, Integer> checksums = new HashMap<>();
        try (Stream<Path> scripts = Files.list(folder)) {
            for (Path script : scripts.toList()) {
                CRC32 checksum = new CRC32();
                Files.readAllLines(script).forEach(line -> checksum.update(line.getBytes(UTF_8)));
                checksums.put(String.valueOf(script.getFileName()), (int) checksum.getValue());
            }
        }
        return checksums;
    }
}
