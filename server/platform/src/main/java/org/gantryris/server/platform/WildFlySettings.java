package org.gantryris.server.platform;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one run of WildFly, and the application in it, is told.
 *
 * @param configuration the text of standalone.xml
 * @param properties further system properties for the application
 */
public record WildFlySettings(
        String configuration,
        Database database,
        InetAddress bind,
        int portOffset,
        @Nullable Path site,
        boolean demo,
        Map<String, String> properties) {
    public WildFlySettings(
            String configuration,
            Database database,
            InetAddress bind,
            int portOffset,
            @Nullable Path site,
            boolean demo) {
        this(configuration, database, bind, portOffset, site, demo, Map.of());
    }

    /** Gantry's own standalone.xml, which deploys the installation's EAR and has no management interface. */
    public static String standardConfiguration() throws IOException {
        return Folders.template("standalone.xml");
    }
}
