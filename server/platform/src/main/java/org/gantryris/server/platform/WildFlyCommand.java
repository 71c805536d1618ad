package org.gantryris.server.platform;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The command line and environment of WildFly's JVM. It takes the place of standalone.sh. */
final class WildFlyCommand {
    /** Sized so that the launcher, this JVM and PostgreSQL together stay under 1 GB. */
    private static final List<String> MEMORY =
            List.of("-Xmx400m", "-XX:MetaspaceSize=192m", "-XX:+ExitOnOutOfMemoryError");

    /** At this heap size the serial collector pauses briefly, and has the least overhead in time and memory. */
    private static final List<String> COLLECTOR = List.of("-XX:+UseSerialGC", "-Xms200m", "-XX:NewRatio=3");

    /**
     * By default the optimising compiler inlines whole chains of interceptors, which keeps a core busy for minutes after
     * a start. With less inlining it needs less than half that time, and the code is as fast.
     */
    private static final List<String> COMPILER =
            List.of("-XX:MaxInlineLevel=5", "-XX:InlineSmallCode=600", "-XX:FreqInlineSize=120");

    private static final List<String> EXPORTED = List.of(
            "java.naming/com.sun.jndi.ldap",
            "java.naming/com.sun.jndi.url.ldap",
            "java.naming/com.sun.jndi.url.ldaps",
            "jdk.naming.dns/com.sun.jndi.dns");

    private static final List<String> OPENED = List.of(
            "java.base/java.io",
            "java.base/java.lang",
            "java.base/java.lang.invoke",
            "java.base/java.lang.reflect",
            "java.base/java.net",
            "java.base/java.security",
            "java.base/java.util",
            "java.base/java.util.concurrent",
            "java.management/javax.management",
            "java.naming/javax.naming");

    private static final Path HUGE_PAGES_MODE = Path.of("/sys/kernel/mm/transparent_hugepage/enabled");

    private static final Pattern EXPRESSION = Pattern.compile(".*\\$\\{.*}.*");

    private WildFlyCommand() {}

    /** The argument that ties a WildFly process to its data folder. */
    static String marker(DataFolder data) {
        return "-Djboss.server.base.dir=" + data.wildFlyWork();
    }

    static ProcessBuilder of(Path home, DataFolder data, WildFlySettings settings, ClassArchive classes) {
        Path wildFly = home.resolve("wildfly");
        Path work = data.wildFlyWork();
        List<String> line = new ArrayList<>();
        line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        line.add(marker(data));
        line.addAll(hugePages(HUGE_PAGES_MODE));
        line.addAll(tuning(operators()));
        line.addAll(classes.options(work));
        EXPORTED.forEach(name -> line.add("--add-exports=" + name + "=ALL-UNNAMED"));
        OPENED.forEach(name -> line.add("--add-opens=" + name + "=ALL-UNNAMED"));
        line.addAll(List.of(
                "-XX:-UsePerfData",
                "-XX:+UnlockDiagnosticVMOptions",
                // It names code that only a start keeps busy. Optimising that would take a core from the start itself.
                "-XX:CompilerDirectivesFile=" + work.resolve("configuration/compiler.json"),
                "-XX:ErrorFile=" + data.logs().resolve("jvm-crash.log"),
                "-Djava.io.tmpdir=" + work.resolve("tmp"),
                "-Djava.awt.headless=true",
                "-Dfile.encoding=UTF-8",
                // Beans take their parts by constructor, and have no second one for their proxies.
                "-Dorg.jboss.weld.construction.relaxed=true",
                "-Djdk.serialFilter=maxbytes=10485760;maxdepth=128;maxarray=100000;maxrefs=300000",
                "-Djboss.home.dir=" + wildFly,
                "-Djboss.server.log.dir=" + data.logs(),
                // Naming the host spares a DNS look-up, which can hang on a network that is cut off.
                "-Djboss.qualified.host.name=gantry",
                "-Dlogging.configuration="
                        + work.resolve("configuration/logging.properties").toUri(),
                "-Dorg.wildfly.sigterm.suspend.timeout=10",
                "-Dgantry.bind=" + settings.bind().getHostAddress(),
                "-Dgantry.data=" + data.root(),
                "-Dgantry.portOffset=" + settings.portOffset(),
                "-Dgantry.demo=" + settings.demo()));
        settings.properties().forEach((name, value) -> line.add("-D" + name + "=" + value));
        if (settings.site() != null) {
            line.add("-Dgantry.site=" + settings.site().toAbsolutePath());
        }
        line.addAll(List.of(
                "-jar",
                wildFly.resolve("jboss-modules.jar").toString(),
                "-mp",
                // The second is relative, since a colon in the data folder's name would split it.
                wildFly.resolve("modules") + File.pathSeparator + "modules",
                "org.jboss.as.standalone"));
        ProcessBuilder builder = Processes.detached(line).directory(work.toFile());
        setEnvironment(builder.environment(), settings.database());
        return builder;
    }

    static String operators() {
        return System.getenv().getOrDefault("GANTRY_JAVA_OPTS", "");
    }

    static List<String> split(String options) {
        return Stream.of(options.split("\\s+"))
                .filter(option -> !option.isEmpty())
                .toList();
    }

    /** Ours first, so that the operator's win. One who chooses a collector or a heap size gets the JVM's defaults. */
    static List<String> tuning(String operators) {
        List<String> own = split(operators);
        boolean chosen = own.stream().anyMatch(option -> option.matches("-XX:\\+Use\\w+GC|-Xmx.+"));
        return Stream.of(MEMORY, COMPILER, chosen ? List.<String>of() : COLLECTOR, own)
                .flatMap(List::stream)
                .toList();
    }

    /** They spare a virtual machine's processor some work. Only Linux knows the option, and warns if it has them turned off. */
    static List<String> hugePages(Path mode) {
        try {
            return Files.readString(mode).contains("[madvise]") ? List.of("-XX:+UseTransparentHugePages") : List.of();
        } catch (IOException notLinux) {
            return List.of();
        }
    }

    // Every user can read a command line, but only its owner a process's environment.
    private static void setEnvironment(Map<String, String> environment, Database database) {
        environment.put("GANTRY_DB_URL", literal(database.url()));
        environment.put("GANTRY_DB_USER", literal(database.user()));
        environment.put("GANTRY_DB_PASSWORD", literal(database.password()));
        environment.remove("GANTRY_BACKUP_PASSPHRASE");
        // glibc otherwise keeps eight heaps for each core, and returns little of them.
        environment.putIfAbsent("MALLOC_ARENA_MAX", "2");
    }

    // WildFly resolves a value a second time if it looks like an expression.
    private static String literal(String value) {
        return EXPRESSION.matcher(value).matches() ? value.replace("$", "$$") : value;
    }
}
