package org.gantryris.dicom.wire.net;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.dicom.wire.net.pdu.Pdu;

/** Opens associations. Thread-safe; its calls block, so they must not be made on the event loops. */
public final class DicomClient {
    private static final int MAX_CONTEXTS = 128;

    private final EventLoopGroup eventLoops;
    private final Settings settings;

    public DicomClient(EventLoopGroup eventLoops, Settings settings) {
        this.eventLoops = eventLoops;
        this.settings = settings;
    }

    /**
     * Connects and negotiates. The peer may accept the association and yet none of its contexts.
     *
     * @throws ConnectException if the peer cannot be reached
     * @throws AssociationRejectedException if it refuses
     * @throws SocketTimeoutException if it does not answer
     */
    public Association connect(String callingAeTitle, Destination destination, List<Proposal> proposals)
            throws IOException {
        Pdu.AssociateRq request = request(callingAeTitle, destination, proposals);
        Inbox inbox = new Inbox(open(destination), settings, destination.describe());
        Channel channel = inbox.link.channel;
        inbox.link.post(() -> {
            SslContext tls = destination.tls();
            if (tls != null) {
                channel.pipeline().addLast(tls.newHandler(channel.alloc(), destination.host(), destination.port()));
            }
            channel.pipeline().addLast(inbox.link);
            inbox.link.requestAssociation(request);
            inbox.link.setReading(true);
        });
        Object answer = inbox.take("the association request");
        if (answer instanceof Pdu.AssociateRj reject) {
            throw new AssociationRejectedException(
                    destination.describe(), new Rejection(reject.result(), reject.source(), reject.reason()));
        }
        Map<String, DicomService> services = new HashMap<>();
        for (Proposal proposal : proposals) {
            DicomService service = proposal.service();
            if (service != null) {
                services.put(proposal.abstractSyntax(), service);
            }
        }
        Pdu.AssociateAc accept = (Pdu.AssociateAc) answer;
        Acceptance terms = Acceptance.of(services).withFallbackCharacterSet(destination.fallbackCharacterSet());
        Exchange exchange = new Exchange(inbox, new MessageEncoder(accept.user().maxLength()), terms);
        return new Association(
                exchange, List.copyOf(Negotiation.agreed(request, accept).values()));
    }

    private Channel open(Destination destination) throws IOException {
        // Resolved here, since a slow name server must not hold up an event loop.
        InetSocketAddress address = new InetSocketAddress(destination.host(), destination.port());
        String failure = "Cannot connect to " + destination.describe() + ": ";
        if (address.isUnresolved()) {
            throw new ConnectException(failure + "unknown host");
        }
        ChannelFuture connected = new Bootstrap()
                .group(eventLoops)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.AUTO_READ, false)
                .option(
                        ChannelOption.CONNECT_TIMEOUT_MILLIS,
                        Math.toIntExact(settings.artimTimeout().toMillis()))
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {}
                })
                .connect(address);
        try {
            if (connected.await().isSuccess()) {
                return connected.channel();
            }
        } catch (InterruptedException e) {
            connected.channel().close().awaitUninterruptibly();
            Thread.currentThread().interrupt();
            throw new InterruptedIOException(failure + "interrupted");
        }
        Throwable cause = connected.cause();
        if (cause instanceof ConnectTimeoutException) {
            throw new ConnectException(failure + "no answer within " + Connection.words(settings.artimTimeout()));
        }
        throw new ConnectException(failure + (cause.getCause() == null ? cause : cause.getCause()).getMessage());
    }

    private Pdu.AssociateRq request(String callingAeTitle, Destination destination, List<Proposal> proposals) {
        if (proposals.isEmpty() || proposals.size() > MAX_CONTEXTS) {
            throw new IllegalArgumentException("An association needs 1 to " + MAX_CONTEXTS + " presentation contexts");
        }
        List<Pdu.ProposedContext> contexts = new ArrayList<>();
        Map<String, Pdu.RoleSelection> roles = new LinkedHashMap<>();
        for (Proposal proposal : proposals) {
            String uid = proposal.abstractSyntax();
            List<String> syntaxes = proposal.transferSyntaxes().stream()
                    .map(TransferSyntax::uid)
                    .toList();
            contexts.add(new Pdu.ProposedContext(contexts.size() * 2 + 1, uid, syntaxes));
            roles.merge(
                    uid,
                    new Pdu.RoleSelection(uid, proposal.scu(), proposal.scp()),
                    (a, b) -> new Pdu.RoleSelection(uid, a.scu() || b.scu(), a.scp() || b.scp()));
        }
        List<Pdu.RoleSelection> unusual =
                roles.values().stream().filter(Pdu.RoleSelection::scp).toList();
        return new Pdu.AssociateRq(
                1,
                checked(destination.aeTitle()),
                checked(callingAeTitle),
                Uid.APPLICATION_CONTEXT,
                contexts,
                Implementation.describe(settings, unusual));
    }

    private static String checked(String aeTitle) {
        if (aeTitle.isBlank() || !Vr.AE.makeValid(aeTitle).equals(aeTitle.trim())) {
            throw new IllegalArgumentException(
                    "'" + aeTitle + "' is no AE title: use 1 to 16 ASCII characters and no backslash");
        }
        return aeTitle.trim();
    }
}
