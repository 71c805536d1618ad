package org.gantryris.server.system.dicom;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetLimits;
import org.gantryris.dicom.wire.data.DicomJson;
import org.gantryris.dicom.wire.data.DicomXml;
import org.gantryris.dicom.wire.data.MalformedDataSetException;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** PS3.18's services for scheduled and performed steps. */
@ExtendWith(SharedServer.class)
class DicomWebIT {
    private static final String SEARCH = "/dicomweb/modality-scheduled-procedure-steps?";

    private final Api api;
    private final Exam exam;

    DicomWebIT(GantryServer server) {
        api = new Api(server);
        exam = Exam.of("Wéb^Wendy").placeOn(server, 16, "1^Asker^Ann", 36, "20400101");
    }

    private List<DataSet> get(String path) throws MalformedDataSetException {
        HttpResponse<String> response = api.call("GET", path, null);
        assertThat(response.headers().firstValue("Content-Type"))
                .as(response.body())
                .hasValue("application/dicom+json");
        return DicomJson.readAll(response.body(), DataSetLimits.DEFAULT);
    }

    private int post(String path, DataSet body) {
        return api.call(
                        "POST",
                        path,
                        "application/dicom+json",
                        DicomJson.write(body).getBytes(UTF_8))
                .statusCode();
    }

    @Test
    void searchesByKeywordOrTagAndPages() throws Exception {
        Exam later = exam.another().placeOn(api.server(), 36, "20400102");
        String patient = SEARCH + "00100020=" + exam.patientId();
        DataSet first = get(patient
                        + "&ScheduledProcedureStepSequence.Modality=CT&PatientName=web*&limit=1&includefield=PatientAge")
                .get(0);
        assertThat(List.of(
                        first.getString(Tag.PATIENT_NAME),
                        first.getString(Tag.ACCESSION_NUMBER),
                        first.getString(Tag.PATIENT_AGE)))
                .containsExactly("Wéb^Wendy", exam.accession(), "069Y");
        assertThat(api.call("GET", patient + "&limit=1", null)
                        .headers()
                        .firstValue("Warning")
                        .orElse(""))
                .contains("additional results");
        assertThat(get(patient + "&offset=1"))
                .singleElement()
                .matches(step -> step.getString(Tag.STUDY_INSTANCE_UID).equals(later.studyUid()));
        assertThat(api.call("GET", patient + "&00400100.00400002=20400103-", null)
                        .statusCode())
                .isEqualTo(204);
        assertThat(get(patient + "&PregnancyStatus=*")).hasSize(2);
        assertThat(api.refused(400, "GET", SEARCH + "Colour=red", null)).contains("Colour");
        assertThat(api.refused(400, "GET", SEARCH + "includefield=FFFEE000", null))
                .contains("FFFEE000");
        assertThat(api.refused(400, "GET", SEARCH + "FFFEE0DD=x", null)).contains("FFFEE0DD");
        assertThat(api.refused(400, "GET", SEARCH + "PatientBirthDate=May", null))
                .contains("(0010,0030)");
    }

    @Test
    void pydicomReadsAnAnswerWithEveryAttribute() throws IOException {
        Path file = Files.writeString(
                Files.createTempFile("gantry", ".json"),
                api.call("GET", SEARCH + "includefield=all&AccessionNumber=" + exam.accession(), null)
                        .body());
        String name = OutsideProgram.python("pydicom")
                .run(
                        "-W",
                        "error",
                        "-c",
                        "import json, pathlib, pydicom, sys; print(pydicom.Dataset.from_json(json.loads(pathlib.Path(sys.argv[1]).read_text())[0]).RequestingPhysician)",
                        file)
                .orFail();
        Files.delete(file);
        assertThat(name.strip()).isEqualTo("Asker^Ann");
    }

    @Test
    void createsUpdatesAndRetrievesAPerformedStep() throws Exception {
        String path = "/dicomweb/modality-performed-procedure-steps/" + Uids.next();
        assertThat(post(path + "?update", Exam.ended("COMPLETED", 1))).isEqualTo(404);
        assertThat(post(path, exam.begun().remove(Tag.PERFORMED_PROCEDURE_STEP_STATUS)))
                .isEqualTo(400);
        api.refused(400, "POST", path, "{'00100010': ");
        assertThat(post(path, exam.begun().setString(0x00091001, Vr.LO, "private")))
                .isEqualTo(201);
        assertThat(post(path, exam.begun())).isEqualTo(409);
        assertThat(post(path + "?update", Exam.ended("COMPLETED", 1))).isEqualTo(200);
        assertThat(post(path + "?update", Exam.ended("DISCONTINUED", 1))).isEqualTo(409);
        assertThat(api.status(exam)).isEqualTo("COMPLETED");
        assertThat(get(path).get(0).getString(0x00091001)).isEqualTo("private");
        assertThat(get(path + "?includefield=00400252"))
                .containsExactly(new DataSet().setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "COMPLETED"));
    }

    @Test
    void answersInXmlAndInPartsAsPythonReadsThem() throws Exception {
        exam.another().placeOn(api.server());
        String search = SEARCH + "PatientID=" + exam.patientId();
        HttpResponse<String> parts = api.call(
                "GET", search + "&charset=utf-8&accept=multipart/related;type=%22application/dicom%2Bxml%22", null);
        Path file = Files.writeString(
                Files.createTempFile("gantry", ".mime"),
                "Content-Type: " + parts.headers().firstValue("Content-Type").orElseThrow() + "\r\n\r\n"
                        + parts.body());
        String names = OutsideProgram.python("pydicom").run("-c", """
import email, sys, xml.etree.ElementTree as tree
for part in email.message_from_binary_file(open(sys.argv[1], 'rb')).get_payload():
    print(part.get_content_type(), ascii(tree.fromstring(part.get_payload(decode=True)).find("*[@keyword='PatientName']//{*}FamilyName").text))
""", file).orFail();
        Files.delete(file);
        assertThat(names.lines()).containsExactly("application/dicom+xml 'W\\xe9b'", "application/dicom+xml 'W\\xe9b'");
        assertThat(get(search + "&accept=application/dicom%2Bxml;q=0.5,application/dicom%2Bjson"))
                .hasSize(2);
        api.refused(406, "GET", search + "&accept=text/html", null);
        api.refused(406, "GET", search + "&charset=koi8-r", null);

        String path = "/dicomweb/modality-performed-procedure-steps/" + Uids.next();
        String body =
                "--b\r\nContent-Type: application/dicom+xml\r\n\r\n" + DicomXml.write(exam.begun()) + "\r\n--b--\r\n";
        assertThat(api.call(
                                "POST",
                                path,
                                "multipart/related; type=\"application/dicom+xml\"; boundary=b",
                                body.getBytes(UTF_8))
                        .statusCode())
                .isEqualTo(201);
        assertThat(api.call("GET", path + "?accept=application/dicom%2Bxml", null)
                        .body())
                .contains("<Value number=\"1\">IN PROGRESS</Value>");
    }
}
