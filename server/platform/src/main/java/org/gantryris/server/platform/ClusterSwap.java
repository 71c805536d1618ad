package org.gantryris.server.platform;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** Puts another data folder's cluster in the place of this one's, which is kept. Both servers are stopped. */
public final class ClusterSwap {
    private ClusterSwap() {}

    /** Returns where the old cluster is. A crash leaves either the old or the new one in use. */
    public static Path replace(DataFolder data, DataFolder source) throws IOException {
        Path cluster = data.postgres().resolve("cluster");
        Path next = cluster.resolveSibling(PostgresCluster.NEXT);
        Path old = cluster.resolveSibling("cluster-%d-%d"
                .formatted(
                        PostgresCluster.major(data).orElseThrow(), Instant.now().getEpochSecond()));
        Folders.delete(next);
        Folders.publish(source.postgres().resolve("cluster"), next);
        for (String own : List.of("postgresql.conf", "pg_hba.conf")) {
            Folders.sync(Files.write(next.resolve(own), Files.readAllBytes(cluster.resolve(own))));
        }
        // The next start sets a new password, in whichever cluster it finds.
        Files.deleteIfExists(data.secrets().resolve("database-password"));
        if (Files.exists(source.postgres().resolve("home"))) {
            Files.move(
                    source.postgres().resolve("home"),
                    data.postgres().resolve("home"),
                    java.nio.file.StandardCopyOption.REPLACE_EXISTING);
        }
        Folders.publish(cluster, old);
        Folders.publish(next, cluster);
        return old;
    }
}
