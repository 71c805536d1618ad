package org.gantryris.node;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Logger;
import org.gantryris.site.Site;
import org.gantryris.site.SiteSettings;

/** What the {@code gantry} command tells the deployment, and what it is told back. */
public final class Launch {
    // The command reads this logger from standard output. It never reaches the log file.
    private static final Logger COMMAND = Logger.getLogger("gantry.launcher");

    static final int LAST_PORT = 65_535;

    private static final Set<Integer> OPENED = ConcurrentHashMap.newKeySet();

    private Launch() {}

    /** Empty where the beans run without the command. */
    static Optional<Path> dataFolder() {
        return Optional.ofNullable(System.getProperty("gantry.data")).map(Path::of);
    }

    static Optional<Path> downtimeFolder() {
        return Optional.ofNullable(System.getProperty("gantry.downtime"))
                .map(Path::of)
                .or(() -> dataFolder().map(data -> data.resolve("downtime")));
    }

    static boolean makesBackups() {
        return Boolean.getBoolean("gantry.backups");
    }

    static boolean isOwn(int port) {
        return OPENED.contains(port);
    }

    static String noPort(String protocol, int shifted) {
        return "The " + protocol + " port would be " + shifted + ", which is no port; choose another --port-offset.";
    }

    static Optional<Path> siteFile() {
        return Optional.ofNullable(System.getProperty("gantry.site"))
                .filter(path -> !path.isEmpty())
                .map(Path::of);
    }

    static boolean wantsDemo() {
        return Boolean.getBoolean("gantry.demo");
    }

    /** A port of the set-up with the offset added. */
    public static int shifted(int port) {
        return port + Integer.getInteger("gantry.portOffset", 0);
    }

    /** Where to listen for a port of the set-up. */
    public static InetSocketAddress address(String protocol, int port) {
        int shifted = shifted(port);
        if (shifted < 1 || shifted > LAST_PORT) {
            throw failure(noPort(protocol, shifted));
        }
        return new InetSocketAddress(System.getProperty("gantry.bind", "127.0.0.1"), shifted);
    }

    static void progress(String text) {
        COMMAND.info("progress " + text);
    }

    static void notice(String text) {
        COMMAND.info("notice " + text);
    }

    public static void listening(String protocol, String prefix, InetSocketAddress address) {
        String host = System.getProperty("gantry.bind", "127.0.0.1");
        OPENED.add(address.getPort());
        COMMAND.info("listening " + protocol + "\t" + prefix + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + address.getPort());
    }

    public static IllegalStateException cannotListen(String protocol, InetSocketAddress address, IOException cause) {
        return failure(whyNot(protocol, address, cause));
    }

    static String whyNot(String protocol, InetSocketAddress address, IOException cause) {
        String why = String.valueOf(cause.getMessage());
        return why.contains("in use")
                ? "The " + protocol + " port " + address.getPort()
                        + " is in use; stop what listens there or choose another --port-offset."
                : "The " + protocol + " port " + address.getPort() + " cannot be opened (" + why + ").";
    }

    /** Has the command print the sentence and stop. Throw the result. */
    static IllegalStateException failure(String sentence) {
        COMMAND.info("failure " + sentence);
        return new IllegalStateException(sentence);
    }

    /** Where devices find the worklist, for people. */
    public static String worklistAddress(Site site) {
        SiteSettings.Endpoint worklist = site.settings().dicom().worklist();
        return worklist.aeTitle() + " on port " + shifted(worklist.port());
    }
}
