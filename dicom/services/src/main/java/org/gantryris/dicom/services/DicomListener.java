package org.gantryris.dicom.services;

import io.netty.channel.EventLoopGroup;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.net.DicomServer;
import org.gantryris.dicom.wire.net.Settings;
import org.gantryris.dicom.wire.net.TlsContexts;
import org.gantryris.node.Launch;
import org.gantryris.node.Listener;
import org.gantryris.site.Site;
import org.gantryris.site.SiteSettings;
import org.gantryris.site.SiteStore;
import org.gantryris.tls.Credentials;
import org.gantryris.tls.NodeTls;
import org.jspecify.annotations.Nullable;

/** Opens the DICOM ports. */
@ApplicationScoped
public class DicomListener implements Listener {
    private static final String PROTOCOL = "DICOM";

    @Resource
    private ManagedThreadFactory threads;

    @Resource(lookup = "java:jboss/ee/concurrency/executor/dicom")
    private ManagedExecutorService workers;

    @Inject
    private SiteStore sites;

    @Inject
    private Admission admission;

    @Inject
    private NodeTls tls;

    private volatile @Nullable EventLoopGroup eventLoops;
    private volatile @Nullable DicomServer server;

    @Override
    public String name() {
        return "dicom";
    }

    @Override
    public void start(Site site) {
        SiteSettings.Dicom dicom = site.settings().dicom();
        EventLoopGroup loops =
                DicomServer.newEventLoops(Math.max(1, Runtime.getRuntime().availableProcessors() / 2), threads);
        eventLoops = loops;
        DicomServer opened = new DicomServer(
                loops,
                workers,
                Settings.DEFAULT.withIdleTimeout(dicom.idleTimeout()),
                () -> sites.lastKnown().orElse(site).settings().dicom().associationLimit(),
                request -> admission.decide(request, dicom));
        server = opened;
        // Loading the transliteration rules takes a second, which no scanner should have to wait.
        workers.execute(() -> SpecificCharacterSet.ASCII.fit("ŁЖ"));
        InetSocketAddress worklist = listen(opened, dicom.worklist());
        Launch.listening(
                tls.label(PROTOCOL, NodeTls.Port.DICOM), dicom.worklist().aeTitle() + "@", worklist);
        if (!dicom.mpps().equals(dicom.worklist())) {
            Launch.listening(
                    tls.label("MPPS", NodeTls.Port.DICOM),
                    dicom.mpps().aeTitle() + "@",
                    dicom.mpps().port() == dicom.worklist().port() ? worklist : listen(opened, dicom.mpps()));
        }
    }

    private InetSocketAddress listen(DicomServer server, SiteSettings.Endpoint endpoint) {
        InetSocketAddress address = Launch.address(PROTOCOL, endpoint.port());
        try {
            NodeTls.Mode mode = tls.mode(NodeTls.Port.DICOM);
            Credentials own = tls.credentials();
            return server.listen(
                    address,
                    mode == NodeTls.Mode.PLAIN
                            ? null
                            : TlsContexts.server(
                                    own.keyManager(),
                                    own.trustManager(),
                                    Credentials.VERSIONS,
                                    Credentials.CIPHER_SUITES,
                                    mode == NodeTls.Mode.MUTUAL));
        } catch (IOException e) {
            throw Launch.cannotListen(PROTOCOL, address, e.getCause() instanceof IOException cause ? cause : e);
        }
    }

    @Override
    public boolean isListening() {
        DicomServer opened = server;
        return opened != null && opened.isListening();
    }

    @Override
    public void stop() {
        Optional.ofNullable(server).ifPresent(DicomServer::close);
        Optional.ofNullable(eventLoops)
                .ifPresent(loops ->
                        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly());
    }
}
