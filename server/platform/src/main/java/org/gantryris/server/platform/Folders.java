package org.gantryris.server.platform;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.READ;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** File operations that the JDK leaves to its users. */
public final class Folders {
    private Folders() {}

    /** Creates a folder with these permissions; one that exists keeps its own. */
    static Path create(Path folder, String permissions) throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectory(folder);
            Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString(permissions));
        }
        return folder;
    }

    /** The folder and all in it, the deepest first. Links are not followed. */
    static List<Path> tree(Path folder) throws IOException {
        if (!Files.exists(folder, NOFOLLOW_LINKS)) {
            return List.of();
        }
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.sorted(Comparator.reverseOrder()).toList();
        }
    }

    public static void delete(Path folder) throws IOException {
        for (Path path : tree(folder)) {
            Files.delete(path);
        }
    }

    /** Gives a finished file or folder its name, so that a crash leaves it either whole or absent. */
    public static void publish(Path draft, Path target) throws IOException {
        sync(draft);
        Files.move(draft, target, ATOMIC_MOVE);
        sync(Objects.requireNonNull(target.getParent()));
    }

    static void sync(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path, READ)) {
            channel.force(true);
        }
    }

    /** A text file packaged beside this class. */
    static String template(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Folders.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
