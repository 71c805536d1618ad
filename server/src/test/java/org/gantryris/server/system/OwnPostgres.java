package org.gantryris.server.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.gantryris.server.platform.DataFolder;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.EmbeddedPostgres;
import org.gantryris.server.platform.FreePorts;
import org.gantryris.server.platform.Ports;
import org.gantryris.server.platform.Scratch;

/** A PostgreSQL that a test runs as an external one. Closing it deletes it. */
public final class OwnPostgres implements AutoCloseable {
    private final int offset = FreePorts.offset();
    private final Path folder = Scratch.create();
    private final DataFolder data = DataFolder.lock(folder);
    private EmbeddedPostgres postgres;

    public OwnPostgres start() throws InterruptedException {
        postgres = EmbeddedPostgres.start(Installation.home(), data, offset, progress -> {});
        return this;
    }

    public void stop() {
        postgres.close();
    }
    /** SIGKILL to every process. */
    void kill() throws IOException {
        ProcessHandle server = ProcessHandle.of(Long.parseLong(
                        Files.readAllLines(file("postmaster.pid")).get(0)))
                .orElseThrow();
        Stream.concat(Stream.of(server), server.descendants()).toList().forEach(ProcessHandle::destroyForcibly);
        postgres.onExit().join();
    }
    /** Both must be stopped. */
    void copyFrom(OwnPostgres other) {
        Shell.run("cp", "-a", other.folder + "/postgresql", other.folder + "/secrets", folder.toString());
    }
    /** Adds a line to a file of the cluster, such as postgresql.conf. */
    public void append(String name, String line) throws IOException {
        Files.writeString(file(name), line + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        Files.setOwner(file(name), Files.getOwner(file("PG_VERSION")));
    }

    public Path file(String name) {
        return folder.resolve("postgresql/cluster").resolve(name);
    }

    int port() {
        return Ports.DATABASE + offset;
    }

    public Database database() {
        return postgres.database();
    }

    @Override
    public void close() throws IOException {
        EmbeddedPostgres.stopAll(data);
        data.close();
        Scratch.delete(folder);
    }
}
