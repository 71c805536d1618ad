package org.gantryris.server.platform;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WildFlyCommandTest {
    @Test
    void asksForHugePagesOnlyWhereLinuxGivesThemOnRequest(@TempDir Path folder) throws IOException {
        Path mode = folder.resolve("enabled");
        assertThat(WildFlyCommand.hugePages(mode)).isEmpty();
        assertThat(WildFlyCommand.hugePages(Files.writeString(mode, "always madvise [never]\n")))
                .isEmpty();
        assertThat(WildFlyCommand.hugePages(Files.writeString(mode, "always [madvise] never\n")))
                .containsExactly("-XX:+UseTransparentHugePages");
    }
}
