package org.gantryris.server.system.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Odil;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The three notices of stored images, from Odil to JSON. ImageNoticesTest has the rules. */
@ExtendWith(SharedServer.class)
class ImageNoticesIT {
    private static final String AVAILABILITY = Uid.INSTANCE_AVAILABILITY_NOTIFICATION;
    private static final String COMPONENT = Uid.STUDY_COMPONENT_MANAGEMENT;
    private static final String CONTENT = Uid.BASIC_STUDY_CONTENT_NOTIFICATION;
    /** No other test has this modality, so its station takes no step of theirs. */
    private static final String MODALITY = "IVUS";

    private final GantryServer server;
    private final Api api;
    private final Odil archive;

    ImageNoticesIT(GantryServer server) {
        this.server = server;
        api = new Api(server);
        archive = new Odil(server, "PACS");
        api.ok("PUT", "set-up/stations/NO_MPPS", "{'modality': '" + MODALITY + "', 'mpps': false}");
    }

    private Exam withoutMpps(Exam exam, int steps) {
        Stream<String> lines = IntStream.rangeClosed(1, steps)
                .mapToObj(
                        step -> Hospital.segment("IPC", 1, exam.accession(), 3, exam.studyUid(), 4, step, 5, MODALITY));
        new Hospital(server)
                .accepted(Hospital.message(
                        "OMI^O23",
                        Stream.concat(Stream.of(exam.pid(), "ORC|NW|" + exam.placer(), "OBR|1|||VESSEL^Vessel"), lines)
                                .toArray(String[]::new)));
        return exam;
    }

    private static DataSet available(String study, String series, String availability, int... images) {
        return listing(
                study,
                series,
                Tag.REFERENCED_SOP_SEQUENCE,
                new DataSet()
                        .setString(Tag.RETRIEVE_AE_TITLE, "STORE")
                        .setString(Tag.INSTANCE_AVAILABILITY, availability),
                images);
    }

    private static DataSet content(Exam exam, int... images) {
        return listing(exam.studyUid(), "1.2.3", Tag.REFERENCED_IMAGE_SEQUENCE, new DataSet(), images)
                .setString(Tag.PATIENT_ID, exam.patientId())
                .setString(Tag.PATIENT_NAME, exam.name())
                .setString(Tag.ACCESSION_NUMBER, exam.accession());
    }

    private static DataSet listing(String study, String series, int list, DataSet each, int... images) {
        return new DataSet()
                .setString(Tag.STUDY_INSTANCE_UID, study)
                .addItem(
                        Tag.REFERENCED_SERIES_SEQUENCE,
                        new DataSet()
                                .setString(Tag.SERIES_INSTANCE_UID, series)
                                .setSequence(
                                        list,
                                        IntStream.of(images)
                                                .mapToObj(image -> each.copy()
                                                        .setString(
                                                                Tag.REFERENCED_SOP_INSTANCE_UID, series + "." + image))
                                                .toList()));
    }

    /** As syngo Dynamics describes it: no study reference, no procedure code, no list, and a private attribute. */
    private static DataSet component(Exam exam, String status, int images) {
        return new DataSet()
                .setString(0x00033000, Vr.UI, Uids.next())
                .setString(Tag.STUDY_INSTANCE_UID, exam.studyUid())
                .setString(Tag.ACCESSION_NUMBER, exam.accession())
                .setString(Tag.PATIENT_ID, exam.patientId())
                .setString(Tag.PATIENT_NAME, exam.name())
                .setString(Tag.MODALITY, MODALITY)
                .setString(Tag.RETRIEVE_AE_TITLE, "DYNAMICS")
                .setString(Tag.STUDY_COMPONENT_STATUS_ID, status)
                .setInt(Tag.ACQUISITIONS_IN_STUDY, images);
    }

    private void tell(String sopClass, DataSet notice) {
        archive.create(sopClass, Uids.next(), notice).succeeded();
    }

    private JsonObject images(Exam exam) {
        return api.object("images/" + api.procedure(exam).getInt("id"));
    }

    private List<String> locations(Exam exam) {
        return images(exam).getJsonArray("locations").getValuesAs(JsonObject.class).stream()
                .map(each ->
                        each.getString("aeTitle") + " " + each.getInt("images") + " " + each.getString("availability"))
                .toList();
    }

    private List<String> outcomes(String study) {
        return api.list("images/notices?study=" + study).stream()
                .map(each -> each.getString("outcome"))
                .toList();
    }

    private List<String> history(Exam exam) {
        JsonObject procedure = api.procedure(exam);
        return api
                .list("patients/" + procedure.getJsonObject("patient").getInt("id") + "/history?procedure="
                        + procedure.getInt("id"))
                .stream()
                .map(each -> each.getString("event"))
                .toList();
    }

    @Test
    void aShortfallShows() {
        Exam exam = Exam.of("Short^Sina").placeOn(server);
        String study = Uids.next();
        String step = Uids.next();
        DataSet ended = Exam.ended("COMPLETED", 3);
        String series = ended.getItem(Tag.PERFORMED_SERIES_SEQUENCE).getString(Tag.SERIES_INSTANCE_UID);
        Odil scanner = new Odil(server, "CT1");
        scanner.create(step, exam.begun(exam.reference().setString(Tag.STUDY_INSTANCE_UID, study)))
                .succeeded();
        scanner.set(step, ended).succeeded();
        tell(AVAILABILITY, available(study, series, "ONLINE", 1, 2));
        assertThat(outcomes(study)).containsExactly("MATCHED");
        assertThat(history(exam)).containsOnlyOnce("IMAGES_STORED");
        tell(AVAILABILITY, available(study, "1.2.9", "ONLINE", 1));
        assertThat(Stream.of("stored", "performed", "missing").map(images(exam)::getInt))
                .containsExactly(3, 3, 1);
    }

    @Test
    void aStudyComponentCompletesAStepWithoutMpps() {
        Exam exam = withoutMpps(Exam.of("Echo^Edda"), 1);
        tell(COMPONENT, component(exam, "INCOMPLETE", 5));
        assertThat(api.status(exam)).isEqualTo("SCHEDULED");
        assertThat(archive.create(COMPONENT, null, component(exam, "COMPLETED", 7))
                        .succeeded()
                        .command()
                        .getString(Tag.AFFECTED_SOP_INSTANCE_UID))
                .isNotEmpty();
        assertThat(api.status(exam)).isEqualTo("COMPLETED");
        assertThat(locations(exam)).containsExactly("DYNAMICS 7 ONLINE");
        assertThat(history(exam)).containsOnlyOnce("COMPLETED");
    }

    @Test
    void studyContentComesEitherWayAndLeavesAStationWithMppsAlone() {
        Exam exam = Exam.of("Content^Cora").placeOn(server);
        archive.store(CONTENT, Uids.next(), content(exam, 1, 2)).succeeded();
        tell(CONTENT, content(exam, 2, 3).setString(Tag.STUDY_INSTANCE_UID, Uids.next()));
        assertThat(locations(exam)).containsExactly("PACS 3 ONLINE");
        assertThat(api.status(exam)).isEqualTo("SCHEDULED");
    }

    @Test
    void anotherPatientsNoticeIsKeptAndChangesNothing() {
        Exam exam = withoutMpps(Exam.of("Right^Rosa"), 1);
        tell(COMPONENT, component(exam, "COMPLETED", 4).setString(Tag.PATIENT_ID, "SOMEBODY"));
        assertThat(api.status(exam)).isEqualTo("SCHEDULED");
        assertThat(locations(exam)).isEmpty();
        assertThat(images(exam).getJsonArray("otherPatient").getJsonObject(0).getString("patientId"))
                .isEqualTo("SOMEBODY");
        assertThat(outcomes(exam.studyUid())).containsExactly("OTHER_PATIENT");
    }

    @Test
    void anUnknownStudyIsKeptAndCountsOnceItIsOrdered() {
        Exam exam = Exam.of("Early^Elin");
        tell(CONTENT, content(exam, 1, 2));
        assertThat(api.list("images/notices?outcome=UNKNOWN_STUDY&study=" + exam.studyUid()))
                .hasSize(1);
        withoutMpps(exam, 1);
        assertThat(locations(exam)).containsExactly("PACS 2 ONLINE");
        assertThat(api.status(exam)).isEqualTo("COMPLETED");
    }
}
