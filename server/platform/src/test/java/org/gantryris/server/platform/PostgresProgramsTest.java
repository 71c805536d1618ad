package org.gantryris.server.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PostgresProgramsTest {

    @ParameterizedTest
    @CsvSource({"Linux, amd64", "Linux, aarch64", "Mac OS X, x86_64", "Mac OS X, aarch64"})
    void eachPlatformHasItsArchive(String system, String processor) {
        assertThat(Path.of("target/runtime/postgresql", PostgresPrograms.archiveName(system, processor)))
                .isNotEmptyFile();
    }

    @Test
    void anotherPlatformIsPointedToAnExternalDatabase() {
        assertThatThrownBy(() -> PostgresPrograms.archiveName("Linux", "ppc64le"))
                .isInstanceOf(LaunchException.class)
                .hasMessageContainingAll("ppc64le", "--db-url");
    }
}
