package org.gantryris.dicom.wire.net;

import java.net.InetSocketAddress;
import java.util.List;
import javax.net.ssl.SSLSession;
import org.gantryris.dicom.wire.net.pdu.Pdu;
import org.jspecify.annotations.Nullable;

/**
 * Who calls, and what for.
 *
 * @param tls the session, on a TLS connection
 */
public record AssociationRequest(
        String callingAeTitle,
        String calledAeTitle,
        InetSocketAddress remoteAddress,
        InetSocketAddress localAddress,
        List<Pdu.ProposedContext> contexts,
        @Nullable SSLSession tls) {}
