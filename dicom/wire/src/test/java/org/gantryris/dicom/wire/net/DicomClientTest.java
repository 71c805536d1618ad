package org.gantryris.dicom.wire.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.dicom.wire.data.DataSets;
import org.gantryris.dicom.wire.data.Uid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class DicomClientTest {
    @RegisterExtension
    final Loopback net = new Loopback();

    @Test
    void saysWhyItCouldNotAssociate() throws Exception {
        net.start(request -> Rejection.CALLING_AE_TITLE_NOT_RECOGNIZED);
        String peer = "GANTRY at 127.0.0.1:" + net.port;
        assertThatThrownBy(net::connect)
                .isInstanceOf(AssociationRejectedException.class)
                .hasMessage(peer + " rejected the association: calling AE title not recognized (permanent)");
        net.server.close();
        assertThatThrownBy(net::connect)
                .isInstanceOf(ConnectException.class)
                .hasMessage("Cannot connect to " + peer + ": Connection refused");
    }

    @Test
    void givesUpOnASilentPeer() throws Exception {
        net.clientSettings = Settings.DEFAULT.withResponseTimeout(Duration.ofSeconds(1));
        CountDownLatch proceed = new CountDownLatch(1);
        net.serve(Loopback.finding((request, matches) -> Loopback.waitFor(proceed)));
        Association association = net.connect();
        assertThatThrownBy(() -> association.find(Loopback.WORKLIST, Loopback.KEYS, match -> true))
                .isInstanceOf(SocketTimeoutException.class)
                .hasMessageEndingWith("did not answer C-FIND within 1 s");
        assertThat(association.isOpen()).isFalse();
        assertThatThrownBy(association::echo).hasMessageContaining("did not answer in time");
        proceed.countDown();
    }

    @Test
    void cancelsAnEndlessQueryAndGoesOn() throws Exception {
        net.serve(Loopback.finding(
                (request, matches) -> Stream.generate(DataSets::step).allMatch(matches::add)));
        try (Association association = net.connect()) {
            AtomicInteger seen = new AtomicInteger();
            Response last = association.find(Loopback.WORKLIST, Loopback.KEYS, match -> seen.incrementAndGet() < 2000);
            assertThat(last.status()).isEqualTo(Status.CANCEL);
            assertThat(seen).hasValue(2000);
            assertThat(association.echo().isSuccess()).isTrue();
        }
    }

    @Test
    void speaksTlsAndChecksTheCertificate(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("keys.p12");
        OutsideProgram.named("keytool")
                .run(
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=test",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        file,
                        "-storepass",
                        "secret")
                .orFail();
        KeyStore store = KeyStore.getInstance(file.toFile(), "secret".toCharArray());
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(store, "secret".toCharArray());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        net.start(request -> request.tls() == null ? Rejection.NO_REASON : Acceptance.of(Map.of()));
        net.port = net.server
                .listen(Loopback.ANY_PORT, SslContextBuilder.forServer(keys).build())
                .getPort();
        List<Proposal> echo = List.of(Proposal.asScu(Uid.VERIFICATION));
        SslContext trusting = SslContextBuilder.forClient().trustManager(trust).build();
        try (Association association =
                net.client().connect("A", new Destination("B", Loopback.HOST, net.port, trusting, null), echo)) {
            assertThat(association.echo().isSuccess()).isTrue();
        }
        Destination untrusted = new Destination(
                "B", Loopback.HOST, net.port, SslContextBuilder.forClient().build(), null);
        assertThatThrownBy(() -> net.client().connect("A", untrusted, echo)).hasMessageContaining("TLS failed");
        assertThatThrownBy(net::connect).isInstanceOf(IOException.class);
    }
}
