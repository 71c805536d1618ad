package org.gantryris.atna;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import org.gantryris.audit.Forwarding;
import org.gantryris.outbox.Courier;
import org.gantryris.outbox.Recipient;
import org.gantryris.site.Site;
import org.gantryris.site.SiteSettings;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Fragment;
import org.gantryris.tls.NodeTls;

/** Carries audit records to the site's audit repository. */
@ApplicationScoped
public class SyslogCourier implements Courier, Forwarding {
    private static final Recipient REPOSITORY = AuditQueue.REPOSITORY;

    private static final Duration CONNECT = Duration.ofSeconds(10);

    @Resource
    private ManagedScheduledExecutorService timer;

    private final NodeTls tls;
    private final SiteStore sites;

    @Inject
    public SyslogCourier(NodeTls tls, SiteStore sites) {
        this.tls = tls;
        this.sites = sites;
    }

    @Override
    public boolean isSetUp() {
        return !destinations(sites.lastKnown().orElseThrow()).isEmpty();
    }

    @Override
    public Fragment queue() {
        return Fragment.of(AuditQueue.INSERT);
    }

    @Override
    public String protocol() {
        return REPOSITORY.protocol();
    }

    @Override
    public List<String> destinations(Site site) {
        return site.settings().audit().repository() == null ? List.of() : List.of(REPOSITORY.name());
    }

    @Override
    public Courier.Line open(Site site, String destination) throws IOException {
        SiteSettings.AuditRepository to = requireNonNull(site.settings().audit().repository());
        Socket socket = new Socket();
        try {
            socket.setTcpNoDelay(true);
            socket.connect(new InetSocketAddress(to.host(), to.port()), (int) CONNECT.toMillis());
            return new SyslogLine(
                    tls.credentials().secure(socket, to.host(), CONNECT),
                    new AtnaMessages(to.sourceId(), site.settings().name()),
                    timer);
        } catch (IOException e) {
            socket.close();
            throw new IOException(
                    "No connection to " + to.host() + ":" + to.port() + " ("
                            + (e instanceof UnknownHostException ? "unknown host" : e.getMessage()) + ")",
                    e);
        }
    }
}
