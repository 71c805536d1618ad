package org.gantryris.server.platform;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;

/** Temporary folders for tests' servers. Other users can enter them, and their names hold a space on purpose. */
public final class Scratch {
    private Scratch() {}

    public static Path create() {
        try {
            Path folder = Files.createTempDirectory("gantry test ").toRealPath();
            return Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Copies a server's logs to the module's target/logs, where they outlive its folder. */
    public static void keepLogs(Path logs, String name) {
        Path kept = Path.of(System.getProperty("gantry.logs"), name);
        try {
            for (Path file : Folders.tree(logs)) {
                if (Files.isRegularFile(file)) {
                    Path copy = Files.createDirectories(kept).resolve(file.getFileName());
                    Files.copy(file, copy, StandardCopyOption.REPLACE_EXISTING);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void delete(Path folder) {
        try {
            Folders.tree(folder).stream()
                    .filter(Files::isDirectory)
                    .forEach(path -> path.toFile().setWritable(true));
            Folders.delete(folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
