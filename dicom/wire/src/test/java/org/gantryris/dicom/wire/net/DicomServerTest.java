package org.gantryris.dicom.wire.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayOutputStream;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import java.util.stream.IntStream;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetLimits;
import org.gantryris.dicom.wire.data.DataSets;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.data.Uid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DicomServerTest {
    @RegisterExtension
    final Loopback net = new Loopback();

    private final List<DataSet> found = new ArrayList<>();

    @Test
    void negotiatesOffTheNetworkThreadsWithTheAcceptorsTerms() throws Exception {
        DicomService none = new DicomService() {};
        List<String> seen = new CopyOnWriteArrayList<>();
        net.start(request -> {
            seen.addAll(List.of(
                    request.callingAeTitle(),
                    request.calledAeTitle(),
                    Thread.currentThread().getName()));
            return Acceptance.of(Map.of(
                            Loopback.WORKLIST, none, Loopback.MPPS, none, Uid.DETACHED_STUDY_MANAGEMENT_META, none))
                    .withTransferSyntaxes(List.of(TransferSyntax.EXPLICIT_VR_BIG_ENDIAN))
                    .withRequestorAsScp(Set.of(Uid.DETACHED_STUDY_MANAGEMENT_META));
        });
        try (Association association = net.connect(
                Proposal.asScu(Loopback.WORKLIST)
                        .withTransferSyntaxes(List.of(TransferSyntax.IMPLICIT_VR_LITTLE_ENDIAN)),
                Proposal.asScp(Uid.DETACHED_STUDY_MANAGEMENT_META),
                Proposal.asScp(Loopback.MPPS),
                Proposal.asScu("1.2.3"))) {
            assertThat(association.acceptedContexts())
                    .containsExactly(
                            new AcceptedContext(
                                    1, Loopback.WORKLIST, TransferSyntax.IMPLICIT_VR_LITTLE_ENDIAN, true, false),
                            new AcceptedContext(
                                    3,
                                    Uid.DETACHED_STUDY_MANAGEMENT_META,
                                    TransferSyntax.EXPLICIT_VR_BIG_ENDIAN,
                                    false,
                                    true));
            assertThatThrownBy(association::echo).hasMessageContaining("did not accept SOP class");
            assertThat(association
                            .eventReport(Loopback.STUDY, "1.2", 1, Loopback.KEYS)
                            .status())
                    .isEqualTo(Status.UNRECOGNIZED_OPERATION);
        }
        assertThat(seen).startsWith("CALLER", "GANTRY").doesNotContain("network");
    }

    @Test
    void listenersShareOneLimitThatMayChange() throws Exception {
        net.serve(new DicomService() {});
        net.limit = 1;
        Association first = net.connect();
        net.port = net.server.listen(Loopback.ANY_PORT).getPort();
        assertThatThrownBy(net::connect).hasMessageEndingWith("local limit exceeded (transient)");
        net.limit = 2;
        net.connect().release();
        net.connect().release();
        first.release();
        assertThat(net.server.associationCount()).isZero();
        assertThatThrownBy(() -> net.server.listen(new InetSocketAddress(Loopback.HOST, net.port)))
                .isInstanceOf(BindException.class)
                .hasMessageContaining(":" + net.port);
    }

    @Test
    void aFullExecutorRefusesWorkButNotEchoes() throws Exception {
        net.serve(new DicomService() {});
        try (Association association = net.connect()) {
            net.workers.shutdown();
            assertThat(association
                            .find(Loopback.WORKLIST, Loopback.KEYS, found::add)
                            .status())
                    .isEqualTo(0xA700);
            assertThat(association.create(Loopback.MPPS, null, Loopback.KEYS).status())
                    .isEqualTo(0x0213);
            assertThat(association.echo().isSuccess()).isTrue();
            assertThatThrownBy(net::connect).hasMessageEndingWith("temporary congestion (transient)");
        }
    }

    @Test
    void anOversizedDataSetFailsOnlyItsRequest() throws Exception {
        net.settings = net.settings.withMaxPduLength(128).withLimits(new DataSetLimits(200, 4, 100));
        net.serve(Loopback.finding((request, matches) -> matches.add(request.dataSet())));
        try (Association association = net.connect()) {
            assertThat(association
                            .find(Loopback.WORKLIST, DataSets.step(), found::add)
                            .describe())
                    .isEqualTo("status A700: Data set is larger than 200 bytes");
            assertThat(association
                            .find(Loopback.WORKLIST, Loopback.KEYS, found::add)
                            .isSuccess())
                    .isTrue();
            assertThat(found).containsExactly(Loopback.KEYS);
        }
    }

    @Test
    void aFailureMayFollowMatchesAndCarriesItsDetails() throws Exception {
        net.serve(Loopback.finding((request, matches) -> {
            matches.add(DataSets.step(), true);
            throw new DimseException(0xA700, "é" + "x".repeat(70))
                    .withErrorId(0xA710)
                    .withOffendingElements(List.of(Tag.PATIENT_ID))
                    .withAttributeIdentifiers(List.of(Tag.MODALITY))
                    .withDataSet(Loopback.KEYS);
        }));
        try (Association association = net.connect()) {
            Response last = association.find(Loopback.WORKLIST, Loopback.KEYS, found::add);
            assertThat(found).containsExactly(DataSets.step());
            assertThat(last.describe()).isEqualTo("status A700: e" + "x".repeat(63));
            assertThat(last.command().getInt(Tag.ERROR_ID)).isEqualTo(0xA710);
            assertThat(last.command().getTags(Tag.OFFENDING_ELEMENT)).containsExactly(Tag.PATIENT_ID);
            assertThat(last.command().getTags(Tag.ATTRIBUTE_IDENTIFIER_LIST)).containsExactly(Tag.MODALITY);
            assertThat(last.dataSet().isEmpty()).isTrue();
        }
    }

    @Test
    void anUnexpectedExceptionIsLoggedWithoutItsMessage() throws Exception {
        net.serve(new DicomService() {
            @Override
            public void find(Request request, Matches matches) {
                throw new IllegalStateException("Doe^Jane", new ArithmeticException("Doe^Jane"));
            }

            @Override
            public Response get(Request request) {
                throw new AssertionError(request.attributeIdentifiers());
            }
        });
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        var handler = new StreamHandler(log, new SimpleFormatter());
        var logger = Logger.getLogger(Log.class.getPackageName());
        logger.addHandler(handler);
        logger.setUseParentHandlers(false);
        try (Association association = net.connect()) {
            assertThat(association
                            .find(Loopback.WORKLIST, Loopback.KEYS, found::add)
                            .status())
                    .isEqualTo(0xC001);
            assertThat(association.get(Loopback.MPPS, "1.2", List.of()).status())
                    .isEqualTo(0x0110);
        } finally {
            logger.setUseParentHandlers(true);
            logger.removeHandler(handler);
        }
        handler.flush();
        assertThat(log.toString(UTF_8))
                .contains("CALLER", "IllegalStateException", "ArithmeticException")
                .doesNotContain("Doe");
    }

    @Test
    void closingLetsWorkInFlightFinish() throws Exception {
        CountDownLatch proceed = new CountDownLatch(1);
        net.serve(Loopback.finding((request, matches) -> {
            matches.add(DataSets.step());
            Loopback.waitFor(proceed);
        }));
        assertThat(net.server.isListening()).isTrue();
        try (Association idle = net.connect();
                Association busy = net.connect()) {
            Response last = busy.find(Loopback.WORKLIST, Loopback.KEYS, match -> {
                net.workers.execute(net.server::close);
                await().until(() -> !idle.isOpen());
                assertThat(net.server.isListening()).isFalse();
                proceed.countDown();
                return true;
            });
            assertThat(last.isSuccess()).isTrue();
        }
    }

    @Test
    void aPeerThatStopsReadingHoldsNoWorker() throws Exception {
        CountDownLatch served = new CountDownLatch(1);
        DataSet match = new DataSet().setString(Tag.PATIENT_COMMENTS, "x".repeat(10_000));
        net.serve(Loopback.finding((request, matches) -> {
            IntStream.range(0, 2000).forEach(n -> matches.queue(match, false));
            served.countDown();
        }));
        try (ScriptedPeer peer = new ScriptedPeer(net.port).associate(0)) {
            peer.send(ScriptedPeer.message(0x0020, 1, Loopback.KEYS));
            assertThat(served.await(10, TimeUnit.SECONDS)).isTrue();
        }
    }
}
