package org.gantryris.server.system.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DicomJson;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Odil;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What modalities report goes on to Odil. */
@ExtendWith(SharedServer.class)
class MppsForwardingIT {
    private final GantryServer server;
    private final Api api;
    private final Odil scanner;
    private final Exam exam;
    private final String uid = Uids.next();

    @AutoClose
    private final OdilArchive archive;

    MppsForwardingIT(GantryServer server) {
        this.server = server;
        api = new Api(server);
        scanner = new Odil(server, "CT1");
        exam = Exam.of("Forward^Fay").placeOn(server);
        archive = new OdilArchive(server, OdilArchive.ANY_CLASS).setUp("['mpps']", "");
    }

    @Test
    void whatWasAcceptedGoesOnAsItCame() {
        DataSet begun = exam.begun();
        DataSet ended = Exam.ended("COMPLETED", 2);
        scanner.create(uid, begun).succeeded();
        assertThat(scanner.create(uid, begun).status()).isEqualTo(0x0111);
        scanner.set(uid, ended.copy().setString(Tag.PATIENT_ID, "IGNORED")).succeeded();
        assertThat(scanner.set(uid, ended).status()).isEqualTo(0x0110);
        List<OdilArchive.Heard> heard = archive.hears("N-CREATE", "N-SET");
        assertThat(heard).extracting(OdilArchive.Heard::uid).containsOnly(uid);
        assertThat(heard).extracting(OdilArchive.Heard::data).containsExactly(begun, ended);
        new Odil(server, archive.aeTitle).create(Uids.next(), exam.begun()).succeeded();
        archive.hasHeardNothingElse();
    }

    @Test
    void soDoesWhatComesByDicomWebOrByHand() {
        assertThat(api.call(
                                "POST",
                                "/dicomweb/modality-performed-procedure-steps/" + uid,
                                "application/dicom+json",
                                DicomJson.write(exam.begun()).getBytes(UTF_8))
                        .statusCode())
                .isEqualTo(201);
        api.ok(
                "PUT",
                "performed-steps/"
                        + api.list("performed-steps?uid=" + uid).get(0).getInt("id") + "/status",
                "{'status': 'DISCONTINUED'}");
        assertThat(archive.hears("N-CREATE", "N-SET"))
                .extracting(heard -> heard.text(Tag.PERFORMED_PROCEDURE_STEP_STATUS))
                .containsExactly("IN PROGRESS", "DISCONTINUED");
    }

    @Test
    void whatTheArchiveHasAlreadyCountsAsDelivered() {
        archive.rules("{'answers': {'IN PROGRESS': [%d, 0], 'COMPLETED': [%d, %d]}}".formatted(0x0111, 0x0110, 0xA710));
        scanner.create(uid, exam.begun()).succeeded();
        scanner.set(uid, Exam.ended("COMPLETED", 1)).succeeded();
        archive.hears("N-CREATE", "N-SET");
        archive.hasHeardNothingElse();
    }

    @Test
    void anUnscheduledExamsEndWaitsBehindItsRefusedBeginning() {
        archive.rules("{'answers': {'IN PROGRESS': [%d, 0]}}".formatted(0x0106));
        scanner.create(uid, Exam.of("Stranger^Sam").begun()).succeeded();
        scanner.set(uid, Exam.ended("COMPLETED", 1)).succeeded();
        archive.awaitQueue("PARKED", "HELD_BACK");
        archive.rules("{}");
        api.ok("POST", archive.queue() + "/retry", null);
        archive.hears("N-CREATE", "N-CREATE", "N-SET");
    }

    @Test
    void aWithdrawalWaitsBehindThePatientThatItLoses() {
        archive.rules("{'answers': {'%s': [%d, 0]}}".formatted(uid, 0x0106));
        scanner.create(uid, exam.begun()).succeeded();
        String wrong = Uids.next();
        scanner.create(wrong, exam.begun()).succeeded();
        scanner.set(
                        wrong,
                        Exam.ended("DISCONTINUED", 0)
                                .addItem(
                                        Tag.PERFORMED_PROCEDURE_STEP_DISCONTINUATION_REASON_CODE_SEQUENCE,
                                        new DataSet().setString(Tag.CODE_VALUE, "110514")))
                .succeeded();
        archive.awaitQueue("PARKED", "HELD_BACK", "HELD_BACK");
    }
}
