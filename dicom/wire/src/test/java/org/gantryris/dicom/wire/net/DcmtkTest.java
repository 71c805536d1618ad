package org.gantryris.dicom.wire.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetCodec;
import org.gantryris.dicom.wire.data.DataSets;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.data.Uid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Both sides against DCMTK's programs. */
class DcmtkTest {
    private static final String SECONDARY_CAPTURE = "1.2.840.10008.5.1.4.1.1.7";
    private static final TransferSyntax EXPLICIT = TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN;

    @RegisterExtension
    final Loopback net = new Loopback();

    @TempDir
    Path folder;

    private static DataSet instance() {
        return DataSets.step()
                .setString(Tag.SOP_CLASS_UID, SECONDARY_CAPTURE)
                .setString(Tag.SOP_INSTANCE_UID, "1.2.3.4.5")
                .setString(Tag.SERIES_INSTANCE_UID, "1.2.3.4")
                .setString(Tag.PATIENT_ID, "P1")
                .setString(Tag.TEXT_VALUE, "long".repeat(40_000));
    }

    @Test
    void echoscuIsAnsweredOrToldWhyNot() throws Exception {
        net.start(request -> request.calledAeTitle().equals("GANTRY")
                ? Acceptance.of(Map.of())
                : Rejection.CALLED_AE_TITLE_NOT_RECOGNIZED);
        OutsideProgram echoscu = OutsideProgram.named("echoscu");
        assertThat(echoscu.run("-v", "-aec", "GANTRY", "-ppc", 128, "-pts", 38, Loopback.HOST, net.port)
                        .orFail())
                .contains("Received Echo Response (Success)");
        assertThat(echoscu.run(Loopback.HOST, net.port).output()).contains("Called AE Title Not Recognized");
    }

    @ParameterizedTest
    @CsvSource({
        "-xi, IMPLICIT_VR_LITTLE_ENDIAN, LittleEndianImplicit",
        "-xe, EXPLICIT_VR_LITTLE_ENDIAN, LittleEndianExplicit",
        "-xb, EXPLICIT_VR_BIG_ENDIAN, BigEndianExplicit"
    })
    void findscuGetsMatchesLargerThanItsPdu(String option, TransferSyntax syntax, String name) throws Exception {
        DicomService service = Loopback.finding((request, matches) -> {
            matches.add(request.dataSet());
            matches.add(instance(), true);
            matches.add(new DataSet());
        });
        net.start(request -> Acceptance.of(Map.of(Loopback.WORKLIST, service)).withTransferSyntaxes(List.of(syntax)));
        String output = OutsideProgram.named("findscu")
                .run("-d", "-W", option, "--max-pdu", 4096, "-k", "PatientName=Doe*", Loopback.HOST, net.port)
                .orFail();
        assertThat(output.replace(instance().getString(Tag.TEXT_VALUE), "the whole text"))
                .containsSubsequence(
                        "Accepted Transfer Syntax: =" + name,
                        "0xff00",
                        "[Doe*]",
                        "0xff01",
                        "US 4",
                        "[CT1\\CT2 ]",
                        "[the whole text]",
                        "0xff00",
                        "0x0000: Success")
                .doesNotContain("\nE: ", "\nW: ");
    }

    @Test
    void findscuCancels() throws Exception {
        net.serve(Loopback.finding((request, matches) ->
                await().pollInterval(Duration.ofMillis(5)).until(() -> !matches.add(Loopback.KEYS))));
        assertThat(OutsideProgram.named("findscu")
                        .run("-v", "-W", "--cancel", 2, "-k", "PatientName", Loopback.HOST, net.port)
                        .orFail())
                .contains("Received Final Find Response (Cancel");
    }

    @Test
    void storescuStores() throws Exception {
        List<Request> stored = new CopyOnWriteArrayList<>();
        net.start(association -> Acceptance.of(Map.of(SECONDARY_CAPTURE, new DicomService() {
            @Override
            public Response store(Request request) {
                stored.add(request);
                return Response.success();
            }
        })));
        Path file = Files.write(folder.resolve("instance"), DataSetCodec.encode(instance(), EXPLICIT));
        OutsideProgram.named("storescu")
                .run("--max-send-pdu", 4096, Loopback.HOST, net.port, file)
                .orFail();
        assertThat(stored).containsExactly(new Request(SECONDARY_CAPTURE, "1.2.3.4.5", 0, List.of(), instance()));
    }

    @Test
    void storesFindsAndMovesWithDcmqrscp() throws Exception {
        CompletableFuture<DataSet> moved = new CompletableFuture<>();
        net.start(association -> Acceptance.of(Map.of(SECONDARY_CAPTURE, new DicomService() {
            @Override
            public Response store(Request request) {
                moved.complete(request.dataSet());
                return Response.success();
            }
        })));
        Path configuration = Files.writeString(folder.resolve("archive.cfg"), """
                MaxPDUSize = 4096
                MaxAssociations = 4
                HostTable BEGIN
                viewer = (VIEWER, 127.0.0.1, %d)
                HostTable END
                VendorTable BEGIN
                VendorTable END
                AETable BEGIN
                GANTRY %s RW (10, 10mb) ANY
                AETable END
                """.formatted(net.port, folder));
        net.port = Loopback.freePort();
        try (var archive = OutsideProgram.named("dcmqrscp").start("-c", configuration, net.port);
                Association association = net.connectWhenUp(
                        Proposal.asScu(Uid.VERIFICATION),
                        Proposal.asScu(SECONDARY_CAPTURE),
                        Proposal.asScu(Uid.STUDY_ROOT_QUERY_RETRIEVE_FIND),
                        Proposal.asScu(Uid.STUDY_ROOT_QUERY_RETRIEVE_MOVE))) {
            assertThat(association.echo().isSuccess()).as(archive.output()).isTrue();
            assertThat(association
                            .store(SECONDARY_CAPTURE, "1.2.3.4.5", instance())
                            .status())
                    .isZero();
            DataSet keys = new DataSet()
                    .setString(Tag.QUERY_RETRIEVE_LEVEL, "STUDY")
                    .setString(Tag.STUDY_INSTANCE_UID, "1.2.3");
            List<DataSet> found = new ArrayList<>();
            assertThat(association
                            .find(
                                    Uid.STUDY_ROOT_QUERY_RETRIEVE_FIND,
                                    keys.copy().setEmpty(Tag.PATIENT_ID),
                                    found::add)
                            .status())
                    .isZero();
            assertThat(found)
                    .extracting(study -> study.getString(Tag.PATIENT_ID))
                    .containsExactly("P1");
            Response last = association.move(Uid.STUDY_ROOT_QUERY_RETRIEVE_MOVE, keys, "VIEWER");
            assertThat(last.command().getInt(Tag.NUMBER_OF_COMPLETED_SUBOPERATIONS))
                    .as(archive.output())
                    .isOne();
            assertThat(moved).isCompletedWithValue(instance());
            association.release();
        }
    }
}
