package org.gantryris.server.system.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Exam.ended;

import jakarta.json.JsonObject;
import java.util.List;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Odil;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** MPPS with Odil as the modality. MppsTest has IHE's cases and all statuses. */
@ExtendWith(SharedServer.class)
class MppsIT {
    private final GantryServer server;
    private final Api api;
    private final Odil scanner;
    private final String uid = Uids.next();

    MppsIT(GantryServer server) {
        this.server = server;
        api = new Api(server);
        scanner = new Odil(server, "CT1");
    }

    private Exam ordered() {
        return Exam.of("Case^Clara").placeOn(server);
    }

    private JsonObject performed() {
        return api.list("performed-steps?uid=" + uid).get(0);
    }

    private void perform(String instance, DataSet begun, DataSet ended) {
        scanner.create(instance, begun).succeeded();
        scanner.set(instance, ended).succeeded();
    }

    private static DataSet reason(String code) {
        return new DataSet()
                .setString(Tag.CODE_VALUE, code)
                .setString(Tag.CODING_SCHEME_DESIGNATOR, "DCM")
                .setString(Tag.CODE_MEANING, "Reason " + code);
    }

    @ParameterizedTest
    @ValueSource(strings = {Odil.IMPLICIT, Odil.EXPLICIT, Odil.BIG})
    void simpleCaseWithDoseAndSupplies(String syntax) {
        Exam exam = ordered();
        Odil device = scanner.using(syntax);
        device.create(
                        uid,
                        exam.begun()
                                .setSequence(
                                        Tag.PERFORMED_SERIES_SEQUENCE,
                                        List.of(new DataSet().setEmpty(Tag.SERIES_INSTANCE_UID))))
                .succeeded();
        device.set(
                        uid,
                        new DataSet()
                                .setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "IN PROGRESS")
                                .setString(Tag.MODALITY, "MR")
                                .setString(Tag.PERFORMED_PROCEDURE_STEP_DESCRIPTION, "Head"))
                .succeeded();
        assertThat(api.status(exam)).isEqualTo("STARTED");
        device.set(
                        uid,
                        ended("COMPLETED", 4)
                                .setInt(Tag.TOTAL_TIME_OF_FLUOROSCOPY, 95)
                                .setInt(Tag.TOTAL_NUMBER_OF_EXPOSURES, 2)
                                .setString(Tag.IMAGE_AND_FLUOROSCOPY_AREA_DOSE_PRODUCT, "12.5")
                                .setInt(Tag.ENTRANCE_DOSE, 3)
                                .addItem(Tag.EXPOSURE_DOSE_SEQUENCE, new DataSet().setString(Tag.KVP, "120"))
                                .addItem(
                                        Tag.FILM_CONSUMPTION_SEQUENCE,
                                        new DataSet()
                                                .setString(Tag.NUMBER_OF_FILMS, "2")
                                                .setString(Tag.FILM_SIZE_ID, "14INX17IN"))
                                .addItem(
                                        Tag.BILLING_SUPPLIES_AND_DEVICES_SEQUENCE,
                                        new DataSet().addItem(Tag.BILLING_ITEM_SEQUENCE, reason("SYRINGE"))))
                .succeeded();
        assertThat(api.status(exam)).isEqualTo("COMPLETED");
        JsonObject performed =
                api.list("performed-steps?accession=" + exam.accession()).get(0);
        assertThat(performed.getJsonObject("dose"))
                .isEqualTo(
                        Api.parse(
                                "{\"fluoroscopySeconds\":95,\"exposures\":2,\"doseAreaProduct\":12.5,\"entranceDoseMgy\":300,\"doseComments\":\"\"}"));
        assertThat(performed.getJsonArray("series").toString()).contains("\"images\":4", "Tech^Toni");
        assertThat(performed.getJsonArray("exposures").getJsonObject(0).getInt("kvp"))
                .isEqualTo(120);
        assertThat(performed.getJsonArray("supplies").toString()).contains("14INX17IN", "SYRINGE");
        DataSet kept = device.get(Uid.MODALITY_PERFORMED_PROCEDURE_STEP_RETRIEVE, uid)
                .succeeded()
                .data();
        assertThat(List.of(
                        kept.getString(Tag.MODALITY),
                        kept.getString(Tag.PERFORMED_PROCEDURE_STEP_DESCRIPTION),
                        kept.getString(Tag.PERFORMED_PROCEDURE_STEP_ID)))
                .containsExactly("CT", "Head", "1");
    }

    @Test
    void unscheduledIsKeptAsAnExceptionUntilItIsLinked() {
        Exam exam = ordered();
        perform(
                uid,
                exam.begun(new DataSet()
                        .setString(Tag.STUDY_INSTANCE_UID, Uids.next())
                        .setEmpty(Tag.ACCESSION_NUMBER)),
                ended("COMPLETED", 1));
        int id = performed().getInt("id");
        assertThat(api.status(exam)).isEqualTo("SCHEDULED");
        assertThat(api.exceptions("UNSCHEDULED", id)).hasSize(1);
        api.ok(
                "POST",
                "performed-steps/" + id + "/links",
                "{'stepId': " + api.step(exam).getInt("id") + "}");
        assertThat(api.status(exam)).isEqualTo("COMPLETED");
        assertThat(api.exceptions("UNSCHEDULED", id)).isEmpty();
    }

    @Test
    void anInstanceWithoutAUidIsGivenOne() {
        Exam exam = ordered();
        String given =
                scanner.create(null, exam.begun()).succeeded().command().getString(Tag.AFFECTED_SOP_INSTANCE_UID);
        scanner.set(given, new DataSet().setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "COMPLETED"))
                .succeeded();
        assertThat(api.status(exam)).isEqualTo("COMPLETED");
    }

    @Test
    void aBadRequestGetsItsStatusAndChangesNothing() {
        Exam exam = ordered();
        assertRefused(0x0120, scanner.create(uid, exam.begun().remove(Tag.PERFORMED_PROCEDURE_STEP_STATUS)));
        assertRefused(0x0117, scanner.create("1..2", exam.begun()));
        perform(uid, exam.begun(), ended("COMPLETED", 1));

        Odil.Reply late = scanner.set(uid, ended("DISCONTINUED", 1));
        assertRefused(0x0110, late);
        assertThat(late.command().getInt(Tag.ERROR_ID)).isEqualTo(0xA710);
        assertThat(api.status(exam)).isEqualTo("COMPLETED");
    }

    private static void assertRefused(int status, Odil.Reply reply) {
        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.comment()).isNotEmpty();
    }
}
