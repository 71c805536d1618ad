package org.gantryris.server.platform;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** The folder that takes everything Gantry writes, held by one run at a time. */
public final class DataFolder implements AutoCloseable {
    // initdb hands its own path to a shell, and WildFly expands ${...} in paths.
    private static final Pattern UNSAFE = Pattern.compile("[\"$`\\\\\\p{Cntrl}]");

    private final Path root;
    private final FileChannel lock;

    private DataFolder(Path root, FileChannel lock) {
        this.root = root;
        this.lock = lock;
    }

    /** Creates the folder if need be and locks it. The system drops the lock with the process, so none is stale. */
    public static DataFolder lock(Path folder) {
        Path absolute = folder.toAbsolutePath();
        try {
            requireSafe(absolute);
            Files.createDirectories(absolute);
            Path root = absolute.toRealPath();
            requireSafe(root);
            requireOwn(root);
            FileChannel lock = FileChannel.open(root.resolve("gantry.lock"), CREATE, WRITE);
            if (lock.tryLock() == null) {
                lock.close();
                throw new LaunchException("Another Gantry is already running on the data folder " + root
                        + "; stop it, or choose another folder with --data.");
            }
            var data = new DataFolder(root, lock);
            // PostgreSQL may run as another user, who must pass through to its own log folder.
            Folders.create(data.logs(), "rwx--x--x");
            Folders.create(data.secrets(), "rwx------");
            return data;
        } catch (IOException e) {
            throw LaunchException.because("Cannot use the data folder " + absolute, e);
        }
    }

    /** A start by root would take the files away from the user whom Gantry runs as. Once Gantry has run, its secrets show who that is. */
    private static void requireOwn(Path root) throws IOException {
        int self = Processes.userId();
        boolean used = Files.exists(root.resolve("secrets"));
        Path witness = used ? root.resolve("secrets") : root;
        if ((used || self == 0) && !Files.getAttribute(witness, "unix:uid").equals(self)) {
            throw new LaunchException("The data folder belongs to the user "
                    + Files.getOwner(witness).getName() + "; run the command as that user.");
        }
    }

    private static void requireSafe(Path folder) {
        if (UNSAFE.matcher(folder.toString()).find()) {
            throw new LaunchException("The path of the data folder must not hold a double quote, backquote,"
                    + " backslash, dollar sign or control character; choose another with --data.");
        }
    }

    public Path root() {
        return root;
    }

    /** The end of a sentence about a failure, if that may be the cause; else empty. A file of PostgreSQL's log takes 16 MB. */
    public String ifFull() {
        return root.toFile().getUsableSpace() < 16 << 20 ? " (the disk is full)" : "";
    }

    public Path logs() {
        return root.resolve("logs");
    }

    Path classes() {
        return root.resolve("classes");
    }

    public Path serverLog() {
        return logs().resolve("server.log");
    }

    public Path postgresLogs() {
        return logs().resolve("postgresql");
    }

    Path secrets() {
        return root.resolve("secrets");
    }

    /** The embedded database: its programs and its cluster. */
    Path postgres() {
        return root.resolve("postgresql");
    }

    /** WildFly's configuration and temporary files; nothing in it outlives a run. */
    Path wildFlyWork() {
        return root.resolve("wildfly-work");
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
