package org.gantryris.db;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** A file that {@link Backup} wrote, known to be whole and of a schema that this release has. */
public final class BackupFile {
    private final Path path;
    private final String version;
    private final Decryption decryption;

    /** Gives the gzip stream within a file. */
    public interface Decryption {
        InputStream open(InputStream file) throws IOException;
    }

    private BackupFile(Path path, String version, Decryption decryption) {
        this.decryption = decryption;
        this.path = path;
        this.version = version;
    }
    /** Reads all of it, since gzip's checksum comes last. */
    public static BackupFile check(Path path) throws IOException {
        return check(path, file -> file);
    }

    public static BackupFile check(Path path, Decryption decryption) throws IOException {
        try (BufferedReader lines = open(path, decryption)) {
            String heading = requireNonNullElse(lines.readLine(), "");
            String schema = requireNonNullElse(lines.readLine(), "");
            lines.transferTo(Writer.nullWriter());
            if (!heading.equals(Backup.HEADING) || !schema.matches("schema\t\\d+(\\.\\d+)*")) {
                throw new SchemaException(path + " is no backup that this release of Gantry can read.");
            }
            return new BackupFile(path, schema.substring(schema.indexOf('\t') + 1), decryption);
        } catch (ZipException | EOFException e) {
            throw new SchemaException(path + " is damaged, cut short or no backup of Gantry; nothing was restored.", e);
        }
    }

    public Path path() {
        return path;
    }

    String version() {
        return version;
    }
    /** From the first table on. */
    BufferedReader content() throws IOException {
        BufferedReader lines = open(path, decryption);
        lines.readLine();
        lines.readLine();
        return lines;
    }

    private static BufferedReader open(Path path, Decryption decryption) throws IOException {
        InputStream file = Files.newInputStream(path);
        try {
            return new BufferedReader(
                    new InputStreamReader(new GZIPInputStream(decryption.open(file), 1 << 16), UTF_8), 1 << 16);
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }
}
