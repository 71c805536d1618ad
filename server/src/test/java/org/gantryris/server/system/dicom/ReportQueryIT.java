package org.gantryris.server.system.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Odil;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Mitra Report Management, with Odil as the report client. ReportQueryTest has the rules. */
@ExtendWith(SharedServer.class)
class ReportQueryIT {
    private static final String MITRA = "1.2.840.113532.3500.8";
    private static final int TEXT = 0x40080115;
    private static final int STATUS = 0x40080212;
    private final GantryServer server;
    private final Api api;
    private final Odil viewer;

    ReportQueryIT(GantryServer server) {
        this.server = server;
        api = new Api(server);
        viewer = new Odil(server, "PACS");
    }

    private Exam performed(Exam exam) {
        exam.placeOn(server);
        api.ok("PUT", "steps/" + api.step(exam).getInt("id") + "/status", "{'status': 'COMPLETED'}");
        return exam;
    }

    private int draft(Exam exam, String text) {
        return api.ok("PUT", "reports/" + api.procedure(exam).getInt("id") + "/draft", "{'text': '" + text + "'}")
                .asJsonObject()
                .getInt("revision");
    }

    private Exam sign(Exam exam, String status, String text) {
        api.ok(
                "POST",
                "reports/" + api.procedure(exam).getInt("id") + "/versions",
                "{'revision': " + draft(exam, text) + ", 'status': '" + status + "'}");
        return exam;
    }

    private Odil peer(String options) {
        String title = Hospital.unique("VIEW");
        api.ok("PUT", "set-up/dicomPeers/" + title, options);
        return new Odil(server, title);
    }

    private static DataSet of(Exam exam) {
        return new DataSet().setString(Tag.PATIENT_ID, exam.patientId());
    }

    private static List<DataSet> answers(Odil client, DataSet keys) {
        List<Odil.Reply> replies = client.find(MITRA, keys);
        replies.get(replies.size() - 1).succeeded();
        return replies.subList(0, replies.size() - 1).stream()
                .map(Odil.Reply::data)
                .toList();
    }

    private static void assertRefused(Odil client, DataSet keys, int status, String cause) {
        assertThat(client.find(MITRA, keys)).singleElement().satisfies(reply -> {
            assertThat(reply.status()).isEqualTo(status);
            assertThat(reply.comment()).contains(cause);
        });
    }

    @Test
    void everyAttributeOfTheNewestVersionComesUnasked() {
        Exam exam = sign(performed(Exam.of("Report^Rita")), "APPROVED", "First");
        sign(exam, "APPROVED", "No bleeding.\\nNo mass.");
        draft(exam, "Second thoughts");
        List<DataSet> found = answers(viewer, of(exam));
        assertThat(found).hasSize(1);
        DataSet answer = found.get(0);
        assertThat(answer.attributes().stream().map(each -> Tag.toHex(each.tag())))
                .containsExactlyInAnyOrder("""
    00100020 00100010 00080050 00401001 0020000D 00321060 00321064 00321032 00080090 00321030 00100030
    00100040 00101030 00403001 001021C0 00102000 00102110 00081030 00080020 00080030 40080100 40080101
    40080102 40080108 40080109 4008010A 4008010C 40080111 40080115 40080200 40080210 40080212""".split("\\s+"));
        assertThat(Stream.of(
                                TEXT,
                                STATUS,
                                Tag.INTERPRETATION_TYPE_ID,
                                Tag.PATIENT_NAME,
                                Tag.PATIENT_BIRTH_DATE,
                                Tag.STUDY_INSTANCE_UID,
                                Tag.ACCESSION_NUMBER,
                                Tag.STUDY_DESCRIPTION)
                        .map(answer::getString))
                .containsExactly(
                        "No bleeding.\r\nNo mass.",
                        "APPROVED",
                        "AMENDMENT",
                        "Report^Rita",
                        Exam.BORN,
                        exam.studyUid(),
                        exam.accession(),
                        "Head CT");
        assertThat(answer.getItem(Tag.REQUESTED_PROCEDURE_CODE_SEQUENCE).getString(Tag.CODE_VALUE))
                .isEqualTo("CTHEAD");
        assertThat(answer.getItem(Tag.INTERPRETATION_APPROVER_SEQUENCE).attributes())
                .hasSize(3)
                .noneMatch(each -> each.isEmpty());
    }

    @Test
    void aPeerGetsItsOwnOptions() {
        Exam exam = sign(performed(Exam.of("Müller^Jörg")), "APPROVED", "Older");
        sign(performed(exam.another()), "APPROVED", "Größe " + "щ".repeat(9000));
        Odil client = peer(
                "{'reportsNeedName': true, 'reportNames': 'formatted', 'characterSet': 'ISO_IR 100', 'matchLimit': 1, 'withhold': ['PatientBirthDate', 'RequestedProcedureDescription']}");
        assertRefused(client, of(exam).setString(Tag.PATIENT_NAME, "*"), 0xA900, "PatientName is required");
        List<Odil.Reply> replies = client.find(
                MITRA, of(exam).setString(Tag.PATIENT_NAME, "Muller, Jorg").setEmpty(Tag.INTERPRETATION_TEXT));
        assertThat(replies).extracting(Odil.Reply::status).containsExactly(0xFF00, 0xA700);
        DataSet answer = replies.get(0).data();
        assertThat(answer.getString(Tag.PATIENT_NAME)).isEqualTo("Müller, Jörg");
        assertThat(answer.getString(TEXT))
                .startsWith("Größe s")
                .doesNotContain("щ")
                .hasSizeLessThanOrEqualTo(10_240);
        assertThat(answer.getString(Tag.INTERPRETATION_TEXT)).hasSize(1024).contains("The report is cut here");
        assertThat(Stream.of(Tag.PATIENT_BIRTH_DATE, Tag.STUDY_DESCRIPTION))
                .allMatch(answer::contains)
                .noneMatch(answer::hasValue);
    }
}
