package org.gantryris.dicom.services;

import io.netty.channel.EventLoopGroup;
import io.netty.handler.ssl.SslContext;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.audit.Attention;
import org.gantryris.common.Refusal;
import org.gantryris.dicom.services.values.AnswerEncoding;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.Association;
import org.gantryris.dicom.wire.net.Destination;
import org.gantryris.dicom.wire.net.DicomClient;
import org.gantryris.dicom.wire.net.DicomServer;
import org.gantryris.dicom.wire.net.DicomService;
import org.gantryris.dicom.wire.net.Proposal;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.dicom.wire.net.Settings;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.dicom.wire.net.TlsContexts;
import org.gantryris.node.Metrics;
import org.gantryris.outbox.Courier;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.PeerOptions;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.tls.Credentials;
import org.gantryris.tls.NodeTls;

/** Opens associations to the peers of the set-up. */
@ApplicationScoped
public class DicomCalls {
    @Resource
    private ManagedThreadFactory threads;

    @Inject
    private SiteStore sites;

    @Inject
    private Attention attention;

    @Inject
    private Metrics metrics;

    @Inject
    private NodeTls tls;

    private EventLoopGroup loops;

    @PostConstruct
    void start() {
        loops = DicomServer.newEventLoops(1, threads);
    }

    @PreDestroy
    void stop() {
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    public Association connect(Site site, DicomPeer peer, List<Proposal> proposals) throws IOException {
        return connect(site, peer, proposals, Settings.DEFAULT.responseTimeout());
    }

    /** The patience is how long the peer may be silent while an answer is due. */
    public Association connect(Site site, DicomPeer peer, List<Proposal> proposals, Duration patience)
            throws IOException {
        PeerOptions options = peer.options();
        if (options.host() == null || options.port() == null) {
            throw new IOException("the set-up gives it no host and port");
        }
        List<TransferSyntax> syntaxes = options.transferSyntaxes().stream()
                .map(Admission::transferSyntax)
                .toList();
        return new DicomClient(loops, Settings.DEFAULT.withResponseTimeout(patience))
                .connect(
                        site.settings().dicom().worklist().aeTitle(),
                        new Destination(
                                peer.aeTitle(),
                                options.host(),
                                options.port(),
                                options.tls() ? tlsContext() : null,
                                AnswerEncoding.characterSetOf(peer)),
                        proposals.stream()
                                .map(proposal -> audited(proposal, peer).withTransferSyntaxes(syntaxes))
                                .toList());
    }

    /** What a peer asks on Gantry's association is audited like what it asks on its own. */
    private Proposal audited(Proposal proposal, DicomPeer peer) {
        DicomService service = proposal.service();
        return service == null
                ? proposal
                : proposal.withService(new AuditedService(
                        service,
                        attention,
                        metrics,
                        peer.aeTitle(),
                        String.valueOf(peer.options().host())));
    }

    /** How long a C-ECHO took, from connecting to the answer. */
    @Needs(Permission.WATCH_INTERFACES)
    public Duration echo(String aeTitle) {
        Site site = sites.current();
        DicomPeer peer = site.knownCaller(aeTitle)
                .orElseThrow(() -> Refusal.unknown("unknown-station-or-peer", "station or peer %s", aeTitle));
        long start = System.nanoTime();
        try (Association association = connect(site, peer, List.of(Proposal.asScu(Uid.VERIFICATION)))) {
            Response answer = association.echo();
            if (!answer.isSuccess()) {
                throw new IOException(answer.describe());
            }
            return Duration.ofNanos(System.nanoTime() - start);
        } catch (IOException e) {
            throw Refusal.conflict("echo-failed", "C-ECHO to %s failed: %s", aeTitle, e.getMessage());
        }
    }

    /** Throws what a failure status means to the outbox: another try, or a parked message. */
    public static void fail(DicomPeer peer, String request, Response answer) throws IOException, Courier.Refused {
        String reason = request + ": " + peer.aeTitle() + " answered with " + answer.describe();
        if (Status.isTransient(answer.status())) {
            throw new Courier.NotNow(reason);
        }
        throw new Courier.Refused(reason);
    }

    private SslContext tlsContext() throws IOException {
        Credentials own = tls.credentials();
        return TlsContexts.client(
                own.keyManager(), own.trustManager(), Credentials.VERSIONS, Credentials.CIPHER_SUITES);
    }
}
