package org.gantryris.server.platform;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Offers the application's libraries to WildFly as a module. Within the EAR, it would copy and index them at every start. */
final class LibraryModule {
    private static final String TEMPLATE = """
    <module xmlns="urn:jboss:module:1.9" name="org.gantryris.libraries">
      <resources>%s</resources>
      <dependencies>
        <module name="jakarta.json.api" services="import"/>
        <module name="java.se"/>
        <module name="jdk.management"/>
        <module name="jdk.unsupported"/>
        <module name="org.slf4j"/>
      </dependencies>
    </module>
    """;

    /** WildFly's own leads to its log. */
    private static final String LOGGING = "slf4j-api.jar";

    private LibraryModule() {}

    /** Does nothing without that folder: an EAR may bring its libraries with it. */
    static void write(Path libraries, Path modules) throws IOException {
        if (!Files.isDirectory(libraries)) {
            return;
        }
        Path module = Files.createDirectories(modules.resolve("org/gantryris/libraries/main"));
        try (Stream<Path> jars = Files.list(libraries)) {
            String roots = jars.filter(jar -> !jar.endsWith(LOGGING))
                    .sorted()
                    .map(jar -> "<resource-root path=\""
                            + escaped(jar.toAbsolutePath().toString()) + "\"/>")
                    .collect(Collectors.joining());
            Files.writeString(module.resolve("module.xml"), TEMPLATE.formatted(roots));
        }
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
    }
}
