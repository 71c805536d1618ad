package org.gantryris.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZonedDateTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupScheduleTest {
    private static final ZonedDateTime NOON = ZonedDateTime.parse("2031-03-03T12:00:00Z");
    private final BackupSchedule schedule = new BackupSchedule();

    @TempDir
    Path folder;

    private void given(String... names) throws IOException {
        for (String name : names) {
            Files.createFile(folder.resolve(name));
        }
    }

    @Test
    void aMissedBackupIsDueAndOneFromTheFutureDoesNotCount() throws IOException {
        given("gantry-20310302T020000Z.gz", "gantry-20990101T020000Z.gz");
        assertThat(schedule.isDue(folder, NOON)).isTrue();
        given("gantry-20310303T020010Z.gz.gpg");
        assertThat(schedule.isDue(folder, NOON)).isFalse();
        schedule.times = "02:00,11:30";
        assertThat(schedule.isDue(folder, NOON)).isTrue();
    }

    @Test
    void onlyItsOwnOldestFilesGo() throws IOException {
        given(
                "gantry-20310301T020000Z.gz",
                "gantry-20310302T020000Z.gz.gpg",
                "gantry-20310303T020000Z.gz",
                "gantry-by-hand.gz");
        schedule.keep = 2;
        schedule.prune(folder, NOON.toInstant());
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder(
                        "gantry-20310302T020000Z.gz.gpg", "gantry-20310303T020000Z.gz", "gantry-by-hand.gz");
    }
}
