package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The JVM's archive of classes. */
class QuickStartIT {
    private static List<Path> archives(Path data) throws IOException {
        try (Stream<Path> files = Files.list(data.resolve("classes"))) {
            return files.toList();
        }
    }

    private static boolean hasMapped(GantryServer server, Path archive) throws IOException {
        for (ProcessHandle process : server.processes()) {
            boolean isJava = process.info().command().orElse("").endsWith("/java");
            if (isJava
                    && Files.readString(Path.of("/proc/" + process.pid() + "/maps"))
                            .contains(archive.toString())) {
                return true;
            }
        }
        return false;
    }

    @Test
    void theSecondRunLeavesItForLaterOnesAndADamagedOneIsIgnored() throws Exception {
        try (GantryServer server = new GantryServer("quick")
                .withEnvironment("GANTRY_JAVA_OPTS", null)
                .withEnvironment("GANTRY_DATA", "data:1")) {
            Path data = server.folder().resolve("data:1");
            server.start().stop();
            assertThat(archives(data)).isEmpty();
            server.start().stop();
            assertThat(archives(data)).hasSize(1);
            Path archive = archives(data).get(0);

            server.start();
            assertThat(hasMapped(server, archive)).isTrue();
            assertThat(server.getAsAdmin("/api/v1/exceptions").statusCode()).isEqualTo(200);
            server.stop();

            assertThat(archive.toFile().setWritable(true)).isTrue();
            try (FileChannel content = FileChannel.open(archive, StandardOpenOption.WRITE)) {
                content.write(ByteBuffer.allocate(1 << 20), content.size() / 2);
            }
            server.start();
            assertThat(hasMapped(server, archive)).isFalse();
            assertThat(server.getAsAdmin("/api/v1/exceptions").statusCode()).isEqualTo(200);
        }
    }
}
