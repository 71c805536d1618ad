package org.gantryris.hl7.intake;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import org.gantryris.hl7.mllp.MllpServer;
import org.gantryris.node.Launch;
import org.gantryris.node.Listener;
import org.gantryris.site.Site;
import org.gantryris.tls.Credentials;
import org.gantryris.tls.NodeTls;
import org.jspecify.annotations.Nullable;

/** Opens the HL7 port. */
@ApplicationScoped
public class Hl7Listener implements Listener {
    private static final String PROTOCOL = "HL7";

    @Resource
    private ManagedThreadFactory threads;

    @Resource(lookup = "java:jboss/ee/concurrency/executor/hl7")
    private ManagedExecutorService workers;

    @Inject
    private Intake intake;

    @Inject
    private NodeTls tls;

    private volatile @Nullable MllpServer server;

    @Override
    public String name() {
        return "hl7";
    }

    @Override
    public void start(Site site) {
        InetSocketAddress address =
                Launch.address(PROTOCOL, site.settings().hl7().port());
        try {
            server = new MllpServer(address, tlsContext(), threads, workers, intake);
        } catch (IOException e) {
            throw Launch.cannotListen(PROTOCOL, address, e);
        }
        Launch.listening(tls.label(PROTOCOL, NodeTls.Port.HL7), "", address);
    }

    @Override
    public boolean isListening() {
        MllpServer opened = server;
        return opened != null && opened.isListening();
    }

    @Override
    public void stop() {
        Optional.ofNullable(server).ifPresent(MllpServer::close);
    }

    private @Nullable SslContext tlsContext() throws IOException {
        NodeTls.Mode mode = tls.mode(NodeTls.Port.HL7);
        Credentials own = tls.credentials();
        return mode == NodeTls.Mode.PLAIN
                ? null
                : SslContextBuilder.forServer(own.keyManager())
                        .sslProvider(SslProvider.JDK)
                        .trustManager(own.trustManager())
                        .protocols(Credentials.VERSIONS)
                        .ciphers(Credentials.CIPHER_SUITES)
                        .clientAuth(mode == NodeTls.Mode.MUTUAL ? ClientAuth.REQUIRE : ClientAuth.NONE)
                        .build();
    }
}
