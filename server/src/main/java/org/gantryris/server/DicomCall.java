package org.gantryris.server;

import io.netty.channel.EventLoopGroup;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.gantryris.dicom.wire.net.Association;
import org.gantryris.dicom.wire.net.AssociationRejectedException;
import org.gantryris.dicom.wire.net.Destination;
import org.gantryris.dicom.wire.net.DicomClient;
import org.gantryris.dicom.wire.net.DicomServer;
import org.gantryris.dicom.wire.net.Proposal;
import org.gantryris.dicom.wire.net.Settings;
import org.gantryris.dicom.wire.net.TlsContexts;
import org.gantryris.server.platform.LaunchException;
import org.gantryris.tls.Credentials;
import org.jspecify.annotations.Nullable;

/** The association of a client command. */
final class DicomCall {
    private static final int DICOM_PORT = 11_112;

    private DicomCall() {}

    interface Work<T> {
        T on(Association association) throws IOException;
    }

    /** The failure is the sentence for a connection that breaks. */
    static <T> T make(
            PeerAddress server, String calling, String called, List<Proposal> proposals, String failure, Work<T> work) {
        int port = server.port(DICOM_PORT);
        EventLoopGroup loops = DicomServer.newEventLoops(1, Executors.defaultThreadFactory());
        try (Association association = new DicomClient(loops, Settings.DEFAULT)
                .connect(calling, new Destination(called, server.host, port, tls(server), null), proposals)) {
            return work.on(association);
        } catch (AssociationRejectedException e) {
            throw new LaunchException(
                    e.getMessage() + "; check --calling and --called against the server's set-up.", e);
        } catch (IOException e) {
            throw LaunchException.because(failure, e);
        } catch (IllegalArgumentException e) {
            throw new LaunchException(e.getMessage() + ".", e);
        } finally {
            loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
        }
    }

    private static @Nullable SslContext tls(PeerAddress server) throws IOException {
        Credentials own = server.credentials();
        return own == null
                ? null
                : TlsContexts.client(
                        own.keyManager(), own.trustManager(), Credentials.VERSIONS, Credentials.CIPHER_SUITES);
    }
}
