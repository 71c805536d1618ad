package org.gantryris.dicom.wire.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSets;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.net.pdu.Pdu;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UpperLayerTest {
    private static final Duration SHORT = Duration.ofMillis(200);
    private static final int FIND = Operation.C_FIND.field;

    @RegisterExtension
    final Loopback net = new Loopback();

    private final DicomService oneMatch = Loopback.finding((request, matches) -> matches.add(DataSets.step()));

    @ParameterizedTest
    @CsvSource({
        "false, 474554202F20485454502F312E30, 0, 0",
        "false, 0100 7FFFFFFF, 0, 0",
        "false, 0100 00000004 00010000, 0, 0",
        "false, 0500 00000004 00000000, 0, 0",
        "true, FF, 2, 1",
        "true, 0400 00010001, 2, 6",
        "true, 0400 00000006 00000009 0103, 2, 6",
        "true, 0400 00000006 00000002 0303, 2, 6",
        "true, 0400 00000006 00000002 0102, 2, 6",
        "true, 0400 00000008 00000004 0103 FFFF, 2, 6",
        "true, 0600 00000004 00000000, 2, 2"
    })
    void garbageEndsOnlyItsOwnConnection(boolean associated, String bytes, int source, int reason) throws Exception {
        net.serve(oneMatch);
        try (Association other = net.connect();
                ScriptedPeer peer = new ScriptedPeer(net.port)) {
            (associated ? peer.associate(0) : peer).send(DataSets.hex(bytes));
            assertThat(peer.read()).isEqualTo(new Pdu.Abort(source, reason));
            assertThat(peer.read()).isNull();
            assertThat(other.echo().isSuccess()).isTrue();
            assertThat(net.server.associationCount()).isOne();
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 1.2.840.10008.3.1.1.1, 2, 2", "1, 1.2.3, 1, 2"})
    void rejectsAnotherProtocolAndHangsUpAfterArtim(int version, String context, int source, int reason)
            throws Exception {
        net.settings = net.settings.withArtimTimeout(Duration.ofSeconds(1));
        net.serve(oneMatch);
        try (ScriptedPeer peer = new ScriptedPeer(net.port)) {
            peer.send(ScriptedPeer.request(version, context, 0));
            assertThat(peer.read()).isEqualTo(new Pdu.AssociateRj(1, source, reason));
            assertThat(peer.read()).isNull();
        }
    }

    @Test
    void artimClosesASilentConnection() throws Exception {
        net.settings = net.settings.withArtimTimeout(SHORT);
        net.serve(oneMatch);
        try (ScriptedPeer peer = new ScriptedPeer(net.port)) {
            assertThat(peer.read()).isNull();
        }
    }

    @Test
    void theIdleTimerSparesASlowServiceButNotASilentPeer() throws Exception {
        net.settings = net.settings.withIdleTimeout(Duration.ofMillis(500));
        CountDownLatch proceed = new CountDownLatch(1);
        net.serve(Loopback.finding((request, matches) -> Loopback.waitFor(proceed)));
        try (ScriptedPeer busy = new ScriptedPeer(net.port).associate(0)) {
            busy.send(ScriptedPeer.message(FIND, 1, Loopback.KEYS));
            try (ScriptedPeer silent = new ScriptedPeer(net.port).associate(0)) {
                assertThat(silent.read()).isEqualTo(new Pdu.Abort(0, 0));
            }
            proceed.countDown();
            assertThat(busy.readCommand().getInt(Tag.STATUS)).isZero();
        }
    }

    @Test
    void answersPipelinedRequestsInOrderBeforeTheReleaseAndIgnoresALateCancel() throws Exception {
        net.serve(oneMatch);
        try (ScriptedPeer peer = new ScriptedPeer(net.port).associate(20)) {
            List<Pdu> script = new ArrayList<>(ScriptedPeer.message(Operation.C_CANCEL.field, 1, new DataSet()));
            IntStream.rangeClosed(1, 20).forEach(id -> script.addAll(ScriptedPeer.message(FIND, id, Loopback.KEYS)));
            script.addAll(ScriptedPeer.message(0x0777, 21, new DataSet()));
            script.add(new Pdu.ReleaseRq());
            peer.send(script);
            for (int id = 1; id <= 20; id++) {
                assertThat(peer.readCommand().getInt(Tag.STATUS)).isEqualTo(Status.PENDING);
                DataSet last = peer.readCommand();
                assertThat(last.getInt(Tag.STATUS)).isZero();
                assertThat(last.getInt(Tag.MESSAGE_ID_BEING_RESPONDED_TO)).isEqualTo(id);
            }
            assertThat(peer.readCommand().getInt(Tag.STATUS)).isEqualTo(Status.UNRECOGNIZED_OPERATION);
            assertThat(peer.read()).isEqualTo(new Pdu.ReleaseRp());
        }
    }

    @ParameterizedTest
    @CsvSource({"0x20, 0xA900", "0x01, 0xC000", "0x140, 0x0106", "0x120, 0x0106", "0x100, 0x0115", "0x130, 0x0115"})
    void anUndecodableDataSetFailsOnlyItsRequest(int field, int status) throws Exception {
        net.serve(oneMatch);
        try (ScriptedPeer peer = new ScriptedPeer(net.port).associate(0)) {
            Pdu.Pdv command = ((Pdu.PDataTf)
                            ScriptedPeer.message(field, 1, Loopback.KEYS).get(0))
                    .values()
                    .get(0);
            Pdu.Pdv data = new Pdu.Pdv(1, false, true, ByteBuffer.wrap(DataSets.hex("10001000 40000000")));
            peer.send(new Pdu.PDataTf(List.of(command, data)));
            DataSet response = peer.readCommand();
            assertThat(response.getInt(Tag.STATUS)).isEqualTo(status);
            assertThat(response.getString(Tag.ERROR_COMMENT)).isEqualTo("(0010,0010) claims 64 bytes but 0 remain");
            peer.send(ScriptedPeer.message(FIND, 2, Loopback.KEYS));
            assertThat(peer.readCommand().getInt(Tag.STATUS)).isEqualTo(Status.PENDING);
        }
    }

    @Test
    void aPeerThatStopsReadingHoldsTheServiceUpAndIsDropped() throws Exception {
        net.settings = net.settings.withResponseTimeout(SHORT);
        DataSet large = new DataSet().setString(Tag.TEXT_VALUE, "x".repeat(10_000));
        CompletableFuture<Long> accepted = new CompletableFuture<>();
        net.serve(Loopback.finding((request, matches) -> accepted.complete(
                IntStream.range(0, 100_000).takeWhile(i -> matches.add(large)).count())));
        try (ScriptedPeer peer = new ScriptedPeer(net.port).associate(0)) {
            peer.send(ScriptedPeer.message(FIND, 1, Loopback.KEYS));
            assertThat(accepted.get(20, TimeUnit.SECONDS)).isLessThan(5000);
            await().until(() -> net.server.associationCount() == 0);
        }
    }

    @Test
    void theRequestorSurvivesAReleaseCollision() throws Exception {
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getByName(Loopback.HOST))) {
            net.port = listener.getLocalPort();
            var released = net.workers.submit(() -> {
                net.connect().release();
                return true;
            });
            try (ScriptedPeer peer = new ScriptedPeer(listener.accept())) {
                peer.accept();
                assertThat(peer.read()).isEqualTo(new Pdu.ReleaseRq());
                peer.send(new Pdu.ReleaseRq());
                assertThat(peer.read()).isEqualTo(new Pdu.ReleaseRp());
                peer.send(new Pdu.ReleaseRp());
                assertThat(released.get(20, TimeUnit.SECONDS)).isTrue();
            }
        }
    }

    @Test
    void theRequestorAnswersItsPeersRequestsDuringAndAfterAnOperation() throws Exception {
        DicomService objects = new DicomService() {
            @Override
            public Response get(Request request) {
                return Response.success(DataSets.step());
            }
        };
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getByName(Loopback.HOST))) {
            net.port = listener.getLocalPort();
            var outcome = net.workers.submit(() -> {
                Association association =
                        net.connect(Proposal.asScu(Loopback.WORKLIST).withService(objects));
                Response response = association.eventReport(Loopback.WORKLIST, "1.2", 1, new DataSet());
                association.answerRequests(Duration.ofSeconds(20));
                return response.status();
            });
            try (ScriptedPeer peer = new ScriptedPeer(listener.accept())) {
                peer.accept();
                int id = peer.readCommand().getInt(Tag.MESSAGE_ID);
                peer.send(ScriptedPeer.message(Operation.N_GET.field, 7, new DataSet()));
                assertThat(peer.readCommand().getInt(Tag.STATUS)).isZero();
                peer.send(ScriptedPeer.message(0x8100, id, new DataSet()));
                peer.send(ScriptedPeer.message(Operation.N_DELETE.field, 8, new DataSet()));
                assertThat(peer.readCommand().getInt(Tag.STATUS)).isEqualTo(Status.UNRECOGNIZED_OPERATION);
                peer.send(new Pdu.ReleaseRq());
                assertThat(peer.read()).isEqualTo(new Pdu.ReleaseRp());
                assertThat(outcome.get(20, TimeUnit.SECONDS)).isZero();
            }
        }
    }
}
