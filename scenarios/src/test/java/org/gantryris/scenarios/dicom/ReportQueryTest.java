package org.gantryris.scenarios.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.report.Findings.Status.APPROVED;
import static org.gantryris.report.Findings.Status.PRELIMINARY;
import static org.gantryris.scenarios.Messages.message;

import java.util.List;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.order.StepStatus;
import org.gantryris.scenarios.Device;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.site.file.Section;
import org.junit.jupiter.api.Test;

/** Mitra Report Management. */
class ReportQueryTest extends ExamScenario {
    private static final String MITRA = "1.2.840.113532.3500.8";
    private static final int TEXT = 0x40080115;
    private static final int STATUS = 0x40080212;

    private final Device viewer = device("PACS");

    private Exam completed(Exam exam) {
        perform(exam.placeOn(this), StepStatus.COMPLETED);
        return exam;
    }

    private static List<DataSet> answers(Device client, DataSet keys) {
        return client.find(MITRA, keys).matches();
    }

    private static void assertRefused(Device client, DataSet keys, int status, String cause) {
        Device.Reply reply = client.find(MITRA, keys);
        assertThat(reply.statuses()).containsExactly(status);
        assertThat(reply.comment()).contains(cause);
    }

    private static DataSet of(Exam exam) {
        return new DataSet().setString(Tag.PATIENT_ID, exam.patientId());
    }

    private static List<String> texts(Device client, DataSet keys) {
        return answers(client, keys).stream()
                .map(answer -> answer.getString(TEXT))
                .toList();
    }

    @Test
    void everyAttributeOfTheNewestVersionComesUnasked() {
        Exam exam = sign(completed(Exam.of("Report^Rita")), APPROVED, "First");
        sign(exam, APPROVED, "No bleeding.\nNo mass.");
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
    void keysNarrowAndDraftsStayHidden() {
        Exam approved = sign(completed(Exam.of("Keys^Karla")), APPROVED, "Final");
        Exam preliminary = sign(completed(approved.another()), PRELIMINARY, "Early");
        draft(completed(approved.another()), "Draft");
        List<DataSet> all = answers(viewer, of(approved).setString(Tag.PATIENT_NAME, "KEYS^KARLA^"));
        assertThat(all)
                .extracting(each -> each.getString(TEXT) + " " + each.getString(STATUS))
                .containsExactly("Early TRANSCRIBED", "Final APPROVED");
        assertThat(texts(viewer, of(approved).setString(STATUS, "APPROVED"))).containsExactly("Final");
        assertThat(texts(viewer, of(approved).setString(Tag.ACCESSION_NUMBER, preliminary.accession())))
                .containsExactly("Early");
        assertThat(texts(viewer, of(approved).put(all.get(1).get(Tag.REQUESTED_PROCEDURE_ID))))
                .containsExactly("Final");
        assertThat(texts(viewer, of(approved).setString(Tag.PATIENT_NAME, "Keys^Kurt")))
                .isEmpty();
        assertRefused(
                viewer,
                new DataSet().setString(Tag.ACCESSION_NUMBER, approved.accession()),
                0xA900,
                "PatientID is required");
        assertRefused(viewer, new DataSet().setString(Tag.PATIENT_ID, "P*"), 0xA900, "wildcards");
    }

    @Test
    void aPeerGetsItsOwnOptions() {
        Exam exam = sign(completed(Exam.of("Müller^Jörg")), APPROVED, "Older");
        sign(completed(exam.another()), APPROVED, "Größe " + "щ".repeat(9000));
        setUp(
                Section.DICOM_PEERS,
                "{'aeTitle': 'VIEWER', 'reportsNeedName': true, 'reportNames': 'formatted', 'characterSet': 'ISO_IR 100',"
                        + " 'matchLimit': 1, 'withhold': ['PatientBirthDate', 'RequestedProcedureDescription']}");
        Device client = device("VIEWER");
        assertRefused(client, of(exam).setString(Tag.PATIENT_NAME, "*"), 0xA900, "PatientName is required");
        Device.Reply reply = client.find(
                MITRA, of(exam).setString(Tag.PATIENT_NAME, "Muller, Jorg").setEmpty(Tag.INTERPRETATION_TEXT));
        assertThat(reply.statuses()).containsExactly(0xFF00, 0xA700);
        DataSet answer = reply.pending().get(0).dataSet();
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

    @Test
    void aLongReportSaysThatItIsCut() {
        Exam exam = sign(completed(Exam.of("Long^Lena")), APPROVED, "щ".repeat(11_000));
        assertThat(texts(viewer, of(exam)).get(0))
                .hasSize(10_240)
                .startsWith("щщ")
                .endsWith("Read all of it in the RIS.]");
    }

    @Test
    void anIdOfTwoIssuersIsNeverGuessed() {
        Exam ours = sign(completed(Exam.of("Twin^Tara")), APPROVED, "Ours");
        Exam theirs = sign(completed(Exam.of(ours.patientId() + "^^^CLINIC", "Other^Olga")), APPROVED, "Theirs");
        assertRefused(viewer, of(ours), 0xC001, "Several patients");
        assertThat(texts(viewer, of(ours).setString(Tag.ISSUER_OF_PATIENT_ID, "HOSP")))
                .containsExactly("Ours");
        assertThat(texts(viewer, of(ours).setString(Tag.ACCESSION_NUMBER, theirs.accession())))
                .containsExactly("Theirs");
        assertThat(texts(viewer, of(ours).setString(Tag.PATIENT_NAME, theirs.name())))
                .containsExactly("Theirs");
    }

    @Test
    void aRetiredIdLeadsToTheSurvivor() {
        Exam retired = sign(completed(Exam.of("Trauma^One")), APPROVED, "Before");
        Exam survivor = sign(completed(Exam.of("Known^Nora")), APPROVED, "After");
        accepted(message("ADT^A40", survivor.pid(), "MRG|" + retired.patientId()));
        assertThat(answers(viewer, of(retired).setString(Tag.PATIENT_NAME, retired.name())))
                .extracting(each -> each.getString(Tag.PATIENT_ID) + " " + each.getString(TEXT))
                .containsExactly(survivor.patientId() + " After", survivor.patientId() + " Before");
    }
}
