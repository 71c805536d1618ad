package org.gantryris.server.platform;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The programs of one PostgreSQL. */
public record PostgresHome(Path folder, int major, boolean bundled) {
    /** For --postgres-home. */
    public static final String BUNDLED = "bundled";

    private static final int OLDEST = 15;
    private static final int BUNDLED_MAJOR = 17;
    private static final Pattern VERSION = Pattern.compile("\\(PostgreSQL\\) (\\d{1,3})");

    /**
     * The one that is asked for; else the one that the folder last ran on, or the newest installed one that fits its cluster; else
     * the bundled one.
     */
    static PostgresHome choose(DataFolder data, @Nullable String asked, OptionalInt ofCluster, PostgresAccount account)
            throws IOException, InterruptedException {
        var bundled = new PostgresHome(PostgresCluster.programs(data), BUNDLED_MAJOR, true);
        if (asked != null) {
            PostgresHome named = asked.equals(BUNDLED)
                    ? bundled
                    : at(Path.of(asked), account)
                            .orElseThrow(
                                    () -> new LaunchException(
                                            "There is no PostgreSQL " + OLDEST + " or later in " + asked
                                                    + " that this user can run; name the"
                                                    + " folder that holds bin/postgres and bin/initdb, with the extensions btree_gist and pg_trgm installed."));
            if (!named.fits(ofCluster)) {
                throw new LaunchException("The data folder is of PostgreSQL " + ofCluster.getAsInt() + ", and " + named
                        + " cannot open it; move it with gantry move-database.");
            }
            return named;
        }
        for (Path folder :
                Stream.concat(lastUsed(data).stream(), usualPlaces().stream()).toList()) {
            Optional<PostgresHome> installed = at(folder, account).filter(home -> home.fits(ofCluster));
            if (installed.isPresent()) {
                return installed.get();
            }
        }
        if (!bundled.fits(ofCluster)) {
            throw new LaunchException("The data folder is of PostgreSQL " + ofCluster.getAsInt()
                    + ", which was not found; install that version, or name its folder with --postgres-home.");
        }
        return bundled;
    }

    private boolean fits(OptionalInt ofCluster) {
        return ofCluster.orElse(major) == major;
    }

    private static Optional<Path> lastUsed(DataFolder data) throws IOException {
        return Files.exists(note(data))
                ? Optional.of(Path.of(Files.readString(note(data)).strip()))
                : Optional.empty();
    }

    /** So that later commands find it without being told. */
    void remember(DataFolder data) throws IOException {
        if (!bundled && !lastUsed(data).equals(Optional.of(folder))) {
            Files.writeString(note(data), folder + "\n");
        }
    }

    private static Path note(DataFolder data) {
        return data.postgres().resolve("home");
    }

    /** The active conda environment, the PATH, and then Debian's folders, the newest first. */
    private static List<Path> usualPlaces() throws IOException {
        List<Path> places = new ArrayList<>();
        Optional.ofNullable(System.getenv("CONDA_PREFIX")).map(Path::of).ifPresent(places::add);
        Optional<String> onPath = Processes.program("postgres");
        if (onPath.isPresent()) {
            places.add(Path.of(onPath.get()).toRealPath().resolve("../..").normalize());
        }
        Path debian = Path.of("/usr/lib/postgresql");
        if (Files.isDirectory(debian)) {
            try (Stream<Path> versions = Files.list(debian)) {
                versions.sorted(Comparator.reverseOrder()).forEach(places::add);
            }
        }
        return places;
    }

    private static Optional<PostgresHome> at(Path given, PostgresAccount account) throws InterruptedException {
        Path folder = given.toAbsolutePath().normalize();
        if (!Files.isExecutable(folder.resolve("bin/initdb"))) {
            return Optional.empty();
        }
        return Processes.output(
                        account.command(List.of(folder.resolve("bin/postgres").toString(), "--version")))
                .map(VERSION::matcher)
                .filter(Matcher::find)
                .map(version -> new PostgresHome(folder, Integer.parseInt(version.group(1)), false))
                .filter(home -> home.major >= OLDEST && home.hasExtensions());
    }

    /** Some systems package them apart. */
    private boolean hasExtensions() {
        return Stream.of(
                        "share",
                        "share/postgresql",
                        "share/pgsql",
                        "share/postgresql@" + major,
                        "../../../share/postgresql/" + major)
                .map(share -> folder.resolve(share).resolve("extension"))
                .anyMatch(extensions -> Files.exists(extensions.resolve("btree_gist.control"))
                        && Files.exists(extensions.resolve("pg_trgm.control")));
    }

    Path program(String name) {
        return folder.resolve("bin").resolve(name);
    }

    @Override
    public String toString() {
        return "PostgreSQL " + major + (bundled ? " (the bundled copy)" : " from " + folder);
    }
}
