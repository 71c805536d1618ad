package org.gantryris.server;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.LaunchException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The backups that {@code gantry run} makes by itself. One that fell due while Gantry was stopped is made at the next start. */
final class BackupSchedule {
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final Pattern NAME = Pattern.compile("gantry-(\\d{8}T\\d{6}Z)\\.gz(\\.gpg)?");
    private static final Duration LOOK = Duration.ofSeconds(20);
    private static final Duration AFTER_FAILURE = Duration.ofMinutes(15);

    @Option(
            names = "--backup-dir",
            paramLabel = "DIR",
            description = "Make backups in this folder, encrypted if GANTRY_BACKUP_PASSPHRASE is set.")
    @Nullable
    Path folder;

    @Option(
            names = "--backup-at",
            paramLabel = "TIMES",
            description = "When, on this machine's clock, such as 02:00,14:00. Default: 02:00.")
    String times = "02:00";

    @Option(names = "--backup-keep", paramLabel = "N", description = "How many of them to keep. Default: 14.")
    int keep = 14;

    void check() {
        if (!times.matches("([01]\\d|2[0-3]):[0-5]\\d(, ?([01]\\d|2[0-3]):[0-5]\\d)*")) {
            throw new LaunchException("--backup-at takes times such as 02:00,14:00, but not \"" + times + "\".");
        }
        if (keep < 1) {
            throw new LaunchException("--backup-keep must be at least 1.");
        }
    }

    /** Until the thread is interrupted. A failure is told and tried again, and never stops Gantry. */
    void follow(Database database, Console console) {
        try {
            while (folder != null) {
                Duration pause = LOOK;
                try {
                    backUpIfDue(folder, database, console);
                } catch (IOException | SQLException | RuntimeException e) {
                    LauncherLog.failed(e);
                    console.notice("The scheduled backup failed, and is tried again in " + AFTER_FAILURE.toMinutes()
                            + " minutes: "
                            + (e instanceof IOException io ? LaunchException.because("Cannot use " + folder, io) : e)
                                    .getMessage());
                    pause = AFTER_FAILURE;
                }
                Thread.sleep(pause.toMillis());
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    private void backUpIfDue(Path into, Database database, Console console)
            throws IOException, SQLException, InterruptedException {
        ZonedDateTime now = ZonedDateTime.now(ZoneId.systemDefault());
        // A drill may have been given the real server's options, and must not push out its backups.
        if (isDue(Files.createDirectories(into), now) && !QueueHold.stands(database)) {
            var files = new BackupFiles();
            if (!files.passphrase().isSet()
                    && made(into, now.toInstant()).stream()
                            .limit(1)
                            .anyMatch(newest -> newest.toString().endsWith(".gpg"))) {
                throw new LaunchException("The backups in " + into + " are encrypted, and this one would not be; set "
                        + Passphrase.VARIABLE + ", or choose another folder.");
            }
            Path file = into.resolve(
                    "gantry-" + STAMP.format(now) + (files.passphrase().isSet() ? ".gz.gpg" : ".gz"));
            files.writeAudited(database, file, console);
            // No older one goes until this one has been read back.
            files.open(file);
            prune(into, now.toInstant());
            console.progress("Wrote the backup " + file);
        }
    }

    boolean isDue(Path into, ZonedDateTime now) throws IOException {
        ZonedDateTime due = Stream.of(times.split(", ?"))
                .map(time -> now.with(LocalTime.parse(time)))
                .map(time -> time.isAfter(now) ? time.minusDays(1) : time)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        return made(into, now.toInstant()).stream()
                .noneMatch(file -> stamp(file).compareTo(STAMP.format(due)) >= 0);
    }

    /** Also removes what a killed backup left. Other files are not touched. */
    void prune(Path into, Instant now) throws IOException {
        for (Path old : made(into, now).stream().skip(keep).toList()) {
            Files.delete(old);
        }
        try (java.nio.file.DirectoryStream<Path> drafts =
                Files.newDirectoryStream(into, BackupFiles.DRAFT + "*.part")) {
            for (Path draft : drafts) {
                if (Files.getLastModifiedTime(draft).toInstant().isBefore(now.minus(Duration.ofHours(1)))) {
                    Files.delete(draft);
                }
            }
        }
    }

    /** Newest first. One that a wrong clock has dated in the future must neither stop the backups nor push them out. */
    private static List<Path> made(Path into, Instant now) throws IOException {
        try (Stream<Path> files = Files.list(into)) {
            return files.filter(file -> !stamp(file).isEmpty() && stamp(file).compareTo(STAMP.format(now)) <= 0)
                    .sorted(Comparator.reverseOrder())
                    .toList();
        }
    }

    private static String stamp(Path file) {
        Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
        return name.matches() ? name.group(1) : "";
    }

    static boolean usesFolder(Path candidate) {
        String[] names = candidate.toFile().list();
        return names != null && Stream.of(names).anyMatch(NAME.asMatchPredicate());
    }
}
