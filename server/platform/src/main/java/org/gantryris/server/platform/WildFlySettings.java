package org.gantryris.server.platform;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What one run of WildFly, and the application in it, is told.
 *
 * @param configuration the text of standalone.xml
 */
public record WildFlySettings(
        String configuration,
        Database database,
        InetAddress bind,
        int portOffset,
        @Nullable Path site,
        boolean demo) {

    /** Gantry's own standalone.xml, which deploys the installation's EAR and has no management interface. */
    public static String standardConfiguration() throws IOException {
        return Folders.template("standalone.xml");
    }
}
