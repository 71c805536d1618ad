package org.gantryris.server.system;

import java.net.URISyntaxException;
import java.nio.file.Path;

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
}
