package org.gantryris.server.platform;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * The JVM's archive of the classes that WildFly loaded, which shortens a start by seconds. The JVM writes it as it
 * ends, and checks each class against its jar, so a stale or damaged archive costs only time.
 */
final class ClassArchive {
    private static final Logger LOG = Logger.getLogger(ClassArchive.class.getName());

    /** Of a JVM that SIGTERM ended. */
    private static final int STOPPED = 143;

    private final Path file;
    private final Path draft;
    private final Use use;

    private enum Use {
        NONE,
        READ,
        WRITE
    }

    private ClassArchive(Path file, Use use) {
        this.file = file;
        this.draft = file.resolveSibling("draft.jsa");
        this.use = use;
    }

    /** A folder's first run writes none, so that a trial stops quickly. */
    static ClassArchive prepare(Path home, Path folder, List<String> operatorsOptions) throws IOException {
        Path file = folder.resolve(nameFor(home));
        if (!isPossible(operatorsOptions)) {
            return new ClassArchive(file, Use.NONE);
        }
        if (Files.exists(file)) {
            return new ClassArchive(file, Use.READ);
        }
        boolean ranBefore = Files.exists(folder);
        Folders.delete(folder);
        Folders.create(folder, "rwx------");
        return new ClassArchive(file, ranBefore ? Use.WRITE : Use.NONE);
    }

    /** It builds on the JDK's own archive, which some JDKs lack and some options turn off. */
    private static boolean isPossible(List<String> operatorsOptions) {
        return System.getProperty("java.vm.info", "").contains("sharing")
                && operatorsOptions.stream().allMatch(option -> option.startsWith("-D"));
    }

    /** Another JVM or release needs another archive. */
    private static String nameFor(Path home) {
        Path loader = home.resolve("wildfly/jboss-modules.jar");
        Path application = home.resolve("app/gantry.ear");
        return "%08x.jsa"
                .formatted(List.<Object>of(
                                System.getProperty("java.home"),
                                Runtime.version().toString(),
                                loader.toString(),
                                loader.toFile().lastModified(),
                                application.toFile().lastModified())
                        .hashCode());
    }

    boolean isToBeWritten() {
        return use == Use.WRITE;
    }

    /** The paths are relative, since the JVM splits them at a colon. */
    List<String> options(Path workingFolder) {
        return switch (use) {
            case NONE -> List.of();
            case READ ->
                List.of(
                        "-XX:SharedArchiveFile=" + workingFolder.relativize(file),
                        "-XX:+VerifySharedSpaces",
                        "-Xlog:cds*=off");
            case WRITE -> List.of("-XX:ArchiveClassesAtExit=" + workingFolder.relativize(draft), "-Xlog:cds*=off");
        };
    }

    /** Only a run that came up, and ended in order, has written a whole archive. */
    void keepIfWhole(boolean booted, int exitStatus) {
        try {
            if (isToBeWritten() && booted && exitStatus == STOPPED && Files.exists(draft)) {
                Folders.publish(draft, file);
            }
            Files.deleteIfExists(draft);
        } catch (IOException e) {
            LOG.log(Level.WARNING, "The archive of classes was not kept, so the next start takes longer", e);
        }
    }
}
