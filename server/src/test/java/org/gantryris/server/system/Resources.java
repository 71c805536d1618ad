package org.gantryris.server.system;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The files beside the tests. */
public final class Resources {
    private Resources() {}

    public static Path path(String name) {
        try {
            return Path.of(Resources.class.getResource("/" + name).toURI());
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The root of the checkout, from whichever folder in it the tests run. */
    public static Path checkout() {
        return Stream.iterate(Path.of("").toAbsolutePath(), Path::getParent)
                .filter(folder -> Files.exists(folder.resolve(".ci")))
                .findFirst()
                .orElseThrow();
    }

    /** The file names of the pages that need a login. */
    public static List<String> pages() throws IOException {
        try (Stream<Path> files = Files.list(checkout().resolve("web/src/main/webapp"))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".xhtml") && !name.equals("login.xhtml"))
                    .toList();
        }
    }
}
