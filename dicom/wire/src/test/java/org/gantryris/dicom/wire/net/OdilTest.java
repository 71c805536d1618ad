package org.gantryris.dicom.wire.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The N-services in both directions against Odil. */
class OdilTest {
    @RegisterExtension
    final Loopback net = new Loopback();

    private static Path script() throws Exception {
        return Path.of(OdilTest.class.getResource("odil_peer.py").toURI());
    }

    @ParameterizedTest
    @EnumSource
    void odilCalls(TransferSyntax syntax) throws Exception {
        DataSet step = new DataSet();
        List<Request> events = new CopyOnWriteArrayList<>();
        net.serve(new DicomService() {
            @Override
            public Response create(Request request) {
                step.putAll(request.dataSet());
                return Response.of(Status.SUCCESS, request.sopInstanceUid() == null ? "1.2.3" : null, new DataSet());
            }

            @Override
            public Response set(Request request) throws DimseException {
                throw new DimseException(Status.INVALID_ATTRIBUTE_VALUE, "Too late")
                        .withErrorId(0xA710)
                        .withDataSet(request.dataSet());
            }

            @Override
            public Response get(Request request) {
                return Response.success(step);
            }

            @Override
            public Response action(Request request) {
                return Response.success(new DataSet().setInt(Tag.PREGNANCY_STATUS, request.typeId()));
            }

            @Override
            public Response eventReport(Request request) {
                events.add(request);
                return Response.success();
            }
        });
        List<String> lines = OutsideProgram.python("odil")
                .run(script(), "call", net.port, syntax.uid())
                .orFail()
                .lines()
                .toList();
        assertThat(lines).hasSize(8);
        assertThat(lines.get(1)).isEqualTo("context 3 Result.Acceptance Role.SCP");
        assertThat(lines.get(2)).contains("CommandField=8140", "Status=0000", "AffectedSOPInstanceUID=1.2.3");
        assertThat(lines.get(3)).contains("CommandField=8120", "Status=0106", "Too late", "ErrorID=A710", "COMPLETED");
        assertThat(lines.get(4)).contains("CommandField=8110", "AffectedSOPClassUID=" + Loopback.MPPS, "Müller^Eva");
        assertThat(lines.get(5)).contains("CommandField=8130", "ActionTypeID=0007", "PregnancyStatus=0007");
        assertThat(lines.get(6)).contains("CommandField=8150", "Status=0211");
        assertThat(lines.get(7)).contains("CommandField=8100", "Status=0000", "EventTypeID=0002");
        assertThat(events).containsExactly(new Request(Loopback.STUDY, "1.2.4", 2, List.of(), step));
    }

    @Test
    void odilListens() throws Exception {
        net.port = Loopback.freePort();
        DataSet patient = new DataSet().setString(Tag.PATIENT_ID, "P1");
        try (var odil = OutsideProgram.python("odil").start(script(), "listen", net.port)) {
            Association association = net.connectWhenUp(Proposal.asScu(Loopback.MPPS), Proposal.asScp(Loopback.STUDY));
            assertThat(association.contextFor(Loopback.STUDY).orElseThrow().scp())
                    .isTrue();
            assertThat(List.of(
                            association.create(Loopback.MPPS, null, patient),
                            association.set(Loopback.MPPS, "1.2.9", patient),
                            association.get(Loopback.MPPS, "1.2.9", List.of(Tag.PATIENT_ID)),
                            association.action(Loopback.MPPS, "1.2.9", 3, patient),
                            association.delete(Loopback.MPPS, "1.2.9"),
                            association.eventReport(Loopback.STUDY, "1.2.9", 5, patient)))
                    .allSatisfy(response -> {
                        assertThat(response.sopInstanceUid()).isEqualTo("1.2.9");
                        assertThat(response.dataSet().getString(Tag.PATIENT_ID)).isEqualTo("FROM-ODIL");
                    });
            association.release();
            assertThat(odil.waitFor(Duration.ofSeconds(20)).orFail())
                    .containsSubsequence(
                            "AffectedSOPClassUID=" + Loopback.MPPS + " CommandField=0140",
                            "PatientID=P1",
                            "RequestedSOPClassUID=" + Loopback.MPPS + " CommandField=0120",
                            "RequestedSOPInstanceUID=1.2.9",
                            "CommandField=0110",
                            "AttributeIdentifierList=00100020",
                            "CommandField=0130",
                            "ActionTypeID=0003",
                            "CommandField=0150",
                            "CommandField=0100",
                            "AffectedSOPInstanceUID=1.2.9 EventTypeID=0005",
                            "released");
        }
    }
}
