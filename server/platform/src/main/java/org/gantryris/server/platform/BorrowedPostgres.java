package org.gantryris.server.platform;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A data folder's database for one short job: the server that runs there, or else one that runs until this is closed. */
public final class BorrowedPostgres implements AutoCloseable {
    private final Database database;
    private final @Nullable DataFolder data;

    private BorrowedPostgres(Database database, @Nullable DataFolder data) {
        this.database = database;
        this.data = data;
    }

    public static boolean exists(Path folder) throws IOException {
        try {
            return Files.readAttributes(folder.resolve("postgresql/cluster"), BasicFileAttributes.class)
                    .isDirectory();
        } catch (NoSuchFileException e) {
            return Files.exists(folder.resolve("postgresql/" + PostgresCluster.NEXT));
        }
    }
    /** Creates the database if the folder has none. */
    public static BorrowedPostgres of(Path home, Path folder, @Nullable String postgresHome, Consumer<String> progress)
            throws IOException, InterruptedException {
        Optional<Database> running = running(folder);
        if (running.isPresent()) {
            return new BorrowedPostgres(running.get(), null);
        }

        DataFolder data = DataFolder.lock(folder);
        try {
            EmbeddedPostgres.stopAll(data);
            return new BorrowedPostgres(
                    EmbeddedPostgres.startAside(home, data, postgresHome, progress)
                            .database(),
                    data);
        } catch (IOException | InterruptedException | RuntimeException e) {
            data.close();
            throw e;
        }
    }
    // The lock file's first line is the process id, and its fourth the port.
    private static Optional<Database> running(Path folder) throws IOException {
        try {
            Path own = folder.toRealPath().resolve("postgresql");
            List<String> lock = Files.readAllLines(folder.resolve("postgresql/cluster/postmaster.pid"), ISO_8859_1);
            if (lock.size() < 4
                    || !lock.get(0).matches("\\d{1,18}")
                    || ProcessHandle.of(Long.parseLong(lock.get(0)))
                            .filter(process -> PostgresProcesses.belongsTo(process, own))
                            .isEmpty()) {
                return Optional.empty();
            }
            return Optional.of(EmbeddedPostgres.login(
                    Integer.parseInt(lock.get(3).strip()),
                    Files.readString(folder.resolve("secrets/database-password"))
                            .strip()));
        } catch (NoSuchFileException stopped) {
            return Optional.empty();
        }
    }

    public Database database() {
        return database;
    }

    @Override
    public void close() throws IOException {
        if (data != null) {
            EmbeddedPostgres.stopAll(data);
            data.close();
        }
    }
}
