package org.gantryris.dicom.services.reports;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.PersonNames;
import org.gantryris.dicom.services.values.AnswerEncoding;
import org.gantryris.dicom.services.values.DicomTimes;
import org.gantryris.dicom.services.values.FittedTexts;
import org.gantryris.dicom.services.values.ReportText;
import org.gantryris.dicom.wire.data.Attribute;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.patient.PatientView;
import org.gantryris.report.Findings;
import org.gantryris.report.FoundReport;
import org.gantryris.report.ReportVersion;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.PeerOptions;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** Writes reports as the answers to one query. */
final class ReportAnswer {

    /** The worklist's attributes whose values appear here under another tag, and are withheld with them. */
    private static final Map<Integer, Integer> SOURCES = Map.of(
            Tag.REASON_FOR_STUDY,
            Tag.REASON_FOR_THE_REQUESTED_PROCEDURE,
            Tag.STUDY_DESCRIPTION,
            Tag.REQUESTED_PROCEDURE_DESCRIPTION);

    private final ReportKeys keys;
    private final ZoneId zone;
    private final boolean formatsName;
    private final SpecificCharacterSet repertoire;

    ReportAnswer(ReportKeys keys, Site site, DicomPeer peer) {
        this.keys = keys;
        zone = site.zone();
        formatsName = peer.options().reportNames() == PeerOptions.NameForm.FORMATTED;
        repertoire = Objects.requireNonNullElse(AnswerEncoding.characterSetOf(peer), SpecificCharacterSet.UNICODE);
    }

    static String term(Findings.Status status) {
        return status == Findings.Status.APPROVED ? "APPROVED" : "TRANSCRIBED";
    }
    /** With no character set declared. */
    DataSet of(FoundReport report) {
        DataSet answer = new DataSet();
        writePatient(answer, report.patient());
        writeStudy(answer, report);
        writeReport(answer, report.version());
        answer.attributes().stream()
                .map(Attribute::tag)
                .filter(tag -> keys.isWithheld(tag) || keys.isWithheld(SOURCES.getOrDefault(tag, tag)))
                .toList()
                .forEach(answer::setEmpty);
        return answer;
    }

    private void writePatient(DataSet answer, PatientView patient) {
        Details details = patient.details();
        put(answer, Tag.PATIENT_ID, patient.identifier().value());
        if (keys.asksFor(Tag.ISSUER_OF_PATIENT_ID)) {
            put(answer, Tag.ISSUER_OF_PATIENT_ID, patient.identifier().issuer());
        }
        put(answer, Tag.PATIENT_NAME, formatsName ? PersonNames.display(patient.name()) : patient.name());
        put(answer, Tag.PATIENT_WEIGHT, details.text(Detail.WEIGHT_KG));
        put(answer, Tag.CONFIDENTIALITY_CONSTRAINT_ON_PATIENT_DATA_DESCRIPTION, details.text(Detail.CONFIDENTIALITY));
        answer.setString(Tag.PATIENT_BIRTH_DATE, DicomTimes.format(patient.birthDate()))
                .setString(Tag.PATIENT_SEX, patient.sex())
                .setString(Tag.PREGNANCY_STATUS, details.text(Detail.PREGNANCY))
                .setStrings(Tag.ALLERGIES, FittedTexts.of(Tag.ALLERGIES, details.list(Detail.ALLERGIES)));
    }

    private void writeStudy(DataSet answer, FoundReport report) {
        Code code = report.code();
        put(answer, Tag.ACCESSION_NUMBER, report.accessionNumber());
        put(answer, Tag.REQUESTED_PROCEDURE_ID, report.procedureId());
        put(answer, Tag.STUDY_INSTANCE_UID, report.studyUid());
        put(answer, Tag.REQUESTED_PROCEDURE_DESCRIPTION, code.text());
        put(answer, Tag.STUDY_DESCRIPTION, code.text());
        put(answer, Tag.REQUESTING_PHYSICIAN, report.procedureDetails().text(Detail.REQUESTING_PHYSICIAN));
        put(answer, Tag.REFERRING_PHYSICIAN_NAME, report.visitDetails().text(Detail.REFERRING_PHYSICIAN));
        put(answer, Tag.REASON_FOR_STUDY, report.procedureDetails().text(Detail.REASON));
        // As on the worklist, the order's clinical information follows the patient's alerts.
        answer.setStrings(
                Tag.MEDICAL_ALERTS,
                FittedTexts.of(
                        Tag.MEDICAL_ALERTS,
                        Stream.concat(
                                        report.patient().details().list(Detail.ALERTS).stream(),
                                        report.procedureDetails().list(Detail.CLINICAL_INFORMATION).stream())
                                .toList()));
        putTime(answer, Tag.STUDY_DATE, Tag.STUDY_TIME, report.studiedAt());
        answer.setEmpty(Tag.REQUESTED_PROCEDURE_CODE_SEQUENCE);
        if (!code.value().isEmpty()) {
            DataSet item = new DataSet();
            put(item, code.value().length() > Vr.SH.maxLength() ? Tag.LONG_CODE_VALUE : Tag.CODE_VALUE, code.value());
            put(item, Tag.CODING_SCHEME_DESIGNATOR, code.scheme().isEmpty() ? Code.LOCAL_SCHEME : code.scheme());
            put(item, Tag.CODE_MEANING, code.text());
            answer.addItem(Tag.REQUESTED_PROCEDURE_CODE_SEQUENCE, item);
        }
    }

    private void writeReport(DataSet answer, ReportVersion version) {
        Findings findings = version.findings();
        putTime(answer, Tag.INTERPRETATION_RECORDED_DATE, Tag.INTERPRETATION_RECORDED_TIME, findings.recordedAt());
        putTime(
                answer,
                Tag.INTERPRETATION_TRANSCRIPTION_DATE,
                Tag.INTERPRETATION_TRANSCRIPTION_TIME,
                findings.recordedAt());
        put(answer, Tag.INTERPRETATION_RECORDER, findings.author());
        put(answer, Tag.INTERPRETATION_TRANSCRIBER, findings.transcriber());
        put(answer, Tag.INTERPRETATION_AUTHOR, findings.author());
        put(answer, Tag.INTERPRETATION_ID, Long.toString(version.reportId()));
        put(answer, Tag.INTERPRETATION_TYPE_ID, version.amendment() ? "AMENDMENT" : "REPORT");
        put(answer, Tag.INTERPRETATION_STATUS_ID, term(findings.status()));
        answer.setEmpty(Tag.INTERPRETATION_APPROVER_SEQUENCE);
        if (findings.approvedAt() != null) {
            DataSet approval = new DataSet();
            putTime(
                    approval,
                    Tag.INTERPRETATION_APPROVAL_DATE,
                    Tag.INTERPRETATION_APPROVAL_TIME,
                    findings.approvedAt());
            put(approval, Tag.PHYSICIAN_APPROVING_INTERPRETATION, findings.approver());
            answer.addItem(Tag.INTERPRETATION_APPROVER_SEQUENCE, approval);
        }
        // Transliteration can lengthen the text, so it comes before the cut.
        String text = repertoire.fit(ReportText.of(version));
        putText(answer, Tag.INTERPRETATION_DIAGNOSIS_DESCRIPTION, text);
        if (keys.asksFor(Tag.INTERPRETATION_TEXT)) {
            putText(answer, Tag.INTERPRETATION_TEXT, text);
        }
    }

    private static void putText(DataSet answer, int tag, String text) {
        put(answer, tag, ReportText.within(tag, text));
    }

    private void putTime(DataSet answer, int dateTag, int timeTag, @Nullable Instant at) {
        answer.setString(dateTag, at == null ? "" : DicomTimes.format(LocalDate.ofInstant(at, zone)))
                .setString(timeTag, at == null ? "" : DicomTimes.format(LocalTime.ofInstant(at, zone)));
    }

    private static void put(DataSet answer, int tag, String text) {
        answer.setString(tag, FittedTexts.of(tag, text));
    }
}
