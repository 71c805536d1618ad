package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.Association;
import org.gantryris.dicom.wire.net.Destination;
import org.gantryris.dicom.wire.net.DicomClient;
import org.gantryris.dicom.wire.net.DicomServer;
import org.gantryris.dicom.wire.net.Proposal;
import org.gantryris.dicom.wire.net.Settings;
import org.gantryris.scenarios.Exam;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The options that hold for a whole site. They need a server of their own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SiteOptionsIT {
    @AutoClose
    private final GantryServer server = new GantryServer("site-options").withSite("""
            site:
              timeZone: CET
              dicom: {aeTitle: WORKLIST, mppsAeTitle: STEPS, mppsPort: 11113, admitUnknownCallers: true, associationLimit: 3, idleSeconds: 4}
              hl7: {acceptUnsupported: true}
            """);

    @BeforeAll
    void start() {
        server.start();
    }

    private OutsideProgram.Result echo(String called, int port) {
        return OutsideProgram.named("echoscu").run("-v", "-aec", called, "127.0.0.1", port);
    }

    @Test
    void worklistAndMppsHaveTheirOwnTitlesAndPortsAndAnybodyMayCall() {
        Exam exam = Exam.of("Apart^Abe").placeOn(server, 24, "CT");
        assertThat(new Odil(server.dicomPort(), "ANY", "WORKLIST", Odil.IMPLICIT)
                        .find(
                                Uid.MODALITY_WORKLIST_FIND,
                                new DataSet().setString(Tag.ACCESSION_NUMBER, exam.accession())))
                .hasSize(2);
        new Odil(server.dicomPort() + 1, "ANY", "STEPS", Odil.IMPLICIT)
                .create(Uids.next(), exam.begun())
                .succeeded();
        assertThat(echo("STEPS", server.dicomPort()).output()).contains("Called AE Title Not Recognized");
        assertThat(echo("GANTRY", server.dicomPort()).output()).contains("Called AE Title Not Recognized");
        assertThat(new Api(server).list("audit?action=CALLER_REFUSED")).hasSize(2);
    }

    @Test
    void oneAssociationTooManyIsRejectedForNowAndIdleOnesAreEnded() throws IOException {
        EventLoopGroup loops = DicomServer.newEventLoops(1, Executors.defaultThreadFactory());
        try {
            List<Association> idle = new ArrayList<>();
            for (int i = 0; i < 3; i++) {
                idle.add(new DicomClient(loops, Settings.DEFAULT)
                        .connect(
                                "IDLE",
                                new Destination("WORKLIST", "127.0.0.1", server.dicomPort()),
                                List.of(Proposal.asScu(Uid.VERIFICATION))));
            }
            assertThat(echo("WORKLIST", server.dicomPort()).output())
                    .contains("Rejected Transient", "Local Limit Exceeded");
            await().atMost(Duration.ofMinutes(1)).until(() -> idle.stream().noneMatch(Association::isOpen));
            await().until(() -> echo("WORKLIST", server.dicomPort()).exitCode() == 0);
        } finally {
            loops.shutdownGracefully(0, 1, TimeUnit.SECONDS);
        }
    }

    @Test
    void anUnsupportedTypeIsAcceptedAndKept() {
        new Hospital(server).accepted(Hospital.message("DFT^P03", "PID|1||X1"));
        assertThat(new Api(server).list("messages?type=DFT"))
                .singleElement()
                .matches(message -> message.getString("outcome").equals("IGNORED"));
    }

    @Test
    void aZoneThatIsAlsoAnAbbreviationHasSummerTime() {
        Exam exam = Exam.of("Summer^Sam").placeOn(server, 24, "CT", 36, "204007010030");
        DataSet query = new DataSet()
                .setString(Tag.ACCESSION_NUMBER, exam.accession())
                .addItem(
                        Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE,
                        new DataSet().setString(Tag.SCHEDULED_PROCEDURE_STEP_START_TIME, "0015-0045"));
        assertThat(new Odil(server.dicomPort(), "ANY", "WORKLIST", Odil.IMPLICIT)
                        .find(Uid.MODALITY_WORKLIST_FIND, query))
                .hasSize(2);
        assertThat(new Api(server)
                        .call("GET", "figures/volume/csv?from=2040-06-30&to=2040-07-02", null)
                        .body())
                .endsWith("\"Planned\"\r\n\"2040-07-01\",0,0,1\r\n");
    }
}
