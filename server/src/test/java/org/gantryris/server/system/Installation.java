package org.gantryris.server.system;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.server.platform.Scratch;

/** The archive, unpacked once into a temporary folder and made read-only. */
public final class Installation {
    private static Path home;
    private static List<String> asUnpacked;

    private Installation() {}

    public static synchronized Path home() {
        if (home == null) {
            Path folder = Scratch.create();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                GantryServer.closeAll();
                Scratch.delete(folder);
            }));
            Path archive = Path.of(System.getProperty("gantry.archive"));
            Shell.run("tar", "-xzf", archive.toString(), "-C", folder.toString());
            home = folder.resolve(archive.getFileName().toString().replace(".tar.gz", ""));
            Shell.run("chmod", "-R", "a-w", home.toString());
            asUnpacked = files();
        }
        return home;
    }

    /** bin/gantry */
    public static Path command() {
        return home().resolve("bin/gantry");
    }

    /** What has been written since the unpacking, which permissions do not stop root from doing. */
    static List<String> changes() {
        return files().stream().filter(file -> !asUnpacked.contains(file)).toList();
    }

    private static List<String> files() {
        try (Stream<Path> files = Files.walk(home)) {
            return files.map(file -> file + " " + file.toFile().lastModified()).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
