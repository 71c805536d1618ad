package org.gantryris.hl7.outbound;

import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import org.gantryris.access.CurrentUser;
import org.gantryris.hl7.mllp.MllpClient;
import org.gantryris.order.PlacerNumbers;
import org.gantryris.outbox.Courier;
import org.gantryris.site.Hl7Destination;
import org.gantryris.site.Site;
import org.gantryris.tls.NodeTls;

/** Carries the outbox's HL7 messages over MLLP. */
@ApplicationScoped
public class Hl7Courier implements Courier {
    static final String PROTOCOL = "HL7";
    private static final Duration CONNECT = Duration.ofSeconds(10);

    @Resource
    private ManagedScheduledExecutorService timer;

    @Inject
    private PlacerNumbers numbers;

    @Inject
    private NodeTls tls;

    @Inject
    private CurrentUser user;

    @Override
    public String protocol() {
        return PROTOCOL;
    }

    @Override
    public List<String> destinations(Site site) {
        return site.hl7Destinations().stream().map(Hl7Destination::name).toList();
    }

    @Override
    public Courier.Line open(Site site, String destination) throws IOException {
        Hl7Destination to = site.hl7Destinations().stream()
                .filter(each -> each.name().equals(destination))
                .findFirst()
                .orElseThrow();
        try {
            return new Hl7Line(
                    new MllpClient(to.host(), to.port(), to.tls() ? tls.credentials() : null, CONNECT),
                    to,
                    site,
                    numbers,
                    user,
                    timer);
        } catch (IOException e) {
            throw new IOException(
                    "No connection to " + to.host() + ":" + to.port() + " ("
                            + (e instanceof UnknownHostException ? "unknown host" : e.getMessage()) + ")",
                    e);
        }
    }
}
