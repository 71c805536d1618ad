package org.gantryris.node;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import org.gantryris.site.SitePorts;
import org.gantryris.site.file.SiteFileException;

/** Refuses a port that would stop the next start, after which nobody could reach the set-up to change it. */
@ApplicationScoped
public class PortCheck {
    void check(@Observes SitePorts ports) {
        if (Launch.dataFolder().isPresent()) {
            ports.protocols().forEach(PortCheck::requireFree);
        }
    }

    private static void requireFree(int port, String protocol) {
        int shifted = Launch.shifted(port);
        if (shifted > Launch.LAST_PORT) {
            throw new SiteFileException("port", Launch.noPort(protocol, shifted));
        }
        if (!Launch.isOwn(shifted)) {
            InetSocketAddress address = Launch.address(protocol, port);
            try (ServerSocket trial = new ServerSocket()) {
                trial.setReuseAddress(true);
                trial.bind(address);
            } catch (IOException e) {
                SiteFileException refusal = new SiteFileException("port", Launch.whyNot(protocol, address, e));
                refusal.initCause(e);
                throw refusal;
            }
        }
    }
}
