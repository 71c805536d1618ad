package org.gantryris.dicom.services.events;

import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.dicom.services.values.DicomTimes;
import org.gantryris.dicom.services.values.ReportText;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dossier.Dossiers;
import org.gantryris.order.Priority;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.Visit;
import org.gantryris.report.Findings;
import org.gantryris.report.ReportVersion;
import org.jspecify.annotations.Nullable;

/** The attributes of each object, the same in its events and in N-GET. */
record DetachedAttributes(ZoneId zone) {
    /** Makes the UID of a report's Results object from the report's own. */
    static final String RESULTS_SUFFIX = ".1";

    private static final Map<Integer, Detail> OF_PATIENT = Map.of(
            Tag.OTHER_PATIENT_NAMES,
            Detail.OTHER_NAMES,
            Tag.PATIENT_ADDRESS,
            Detail.ADDRESS,
            Tag.PATIENT_TELEPHONE_NUMBERS,
            Detail.PHONES,
            Tag.ETHNIC_GROUP,
            Detail.ETHNIC_GROUP,
            Tag.PATIENT_SIZE,
            Detail.HEIGHT_M,
            Tag.PATIENT_WEIGHT,
            Detail.WEIGHT_KG,
            Tag.MEDICAL_ALERTS,
            Detail.ALERTS,
            Tag.ALLERGIES,
            Detail.ALLERGIES,
            Tag.SPECIAL_NEEDS,
            Detail.SPECIAL_NEEDS);
    private static final Map<Integer, Detail> OF_VISIT = Map.of(
            Tag.CURRENT_PATIENT_LOCATION,
            Detail.LOCATION,
            Tag.PATIENT_INSTITUTION_RESIDENCE,
            Detail.RESIDENCE,
            Tag.REFERRING_PHYSICIAN_NAME,
            Detail.REFERRING_PHYSICIAN,
            Tag.ROUTE_OF_ADMISSIONS,
            Detail.PATIENT_CLASS,
            Tag.ADMITTING_DIAGNOSES_DESCRIPTION,
            Detail.DIAGNOSES,
            Tag.VISIT_COMMENTS,
            Detail.VISIT_COMMENTS);
    private static final Map<Integer, Detail> OF_STUDY = Map.of(
            Tag.REFERRING_PHYSICIAN_NAME,
            Detail.REFERRING_PHYSICIAN,
            Tag.REQUESTING_PHYSICIAN,
            Detail.REQUESTING_PHYSICIAN,
            Tag.REQUESTING_SERVICE,
            Detail.REQUESTING_SERVICE);
    /** The prior IDs go before the patient's other ones. */
    DataSet patient(Dossiers.Person person, List<String> priorIds) {
        Details details = person.patient().details();
        return about(person.patient())
                .details(details, OF_PATIENT)
                .texts(
                        Tag.OTHER_PATIENT_IDS,
                        Stream.concat(
                                        priorIds.stream(),
                                        details.codes(Detail.OTHER_IDS).stream().map(Code::value))
                                .distinct()
                                .toList())
                .text(Tag.CURRENT_PATIENT_LOCATION, person.location())
                .references(Tag.REFERENCED_STUDY_SEQUENCE, DetachedClass.STUDY, person.studyUids())
                .references(Tag.REFERENCED_VISIT_SEQUENCE, DetachedClass.VISIT, person.visitUids())
                .done();
    }

    DataSet visit(Dossiers.Stay stay, List<String> studyUids) {
        boolean planned = stay.status() == Visit.Status.PLANNED;
        return about(stay.patient())
                .details(stay.details(), OF_VISIT)
                .text(Tag.ADMISSION_ID, stay.number().value())
                .text(Tag.ISSUER_OF_ADMISSION_ID, stay.number().issuer())
                .text(
                        Tag.VISIT_STATUS_ID,
                        switch (stay.status()) {
                            case PLANNED -> "SCHEDULED";
                            case CANCELLED -> "CREATED";
                            case ADMITTED, DISCHARGED -> stay.status().name();
                        })
                .moment(Tag.SCHEDULED_ADMISSION_DATE, Tag.SCHEDULED_ADMISSION_TIME, planned ? stay.admittedAt() : null)
                .moment(Tag.ADMITTING_DATE, Tag.ADMITTING_TIME, planned ? null : stay.admittedAt())
                .moment(Tag.DISCHARGE_DATE, Tag.DISCHARGE_TIME, stay.dischargedAt())
                .references(Tag.REFERENCED_PATIENT_SEQUENCE, DetachedClass.PATIENT, List.of(stay.patientUid()))
                .references(Tag.REFERENCED_STUDY_SEQUENCE, DetachedClass.STUDY, studyUids)
                .done();
    }

    DataSet study(Dossiers.Study study) {
        StepView.Procedure procedure = study.procedure();
        Priority priority = procedure.priority();
        boolean over = study.steps().stream()
                .noneMatch(step -> step.status().isWaiting() || step.status() == StepStatus.STARTED);
        return about(study)
                .details(procedure.details(), OF_STUDY)
                .text(Tag.STUDY_ID, procedure.procedureId())
                .text(Tag.STUDY_STATUS_ID, status(procedure.status()))
                .text(
                        Tag.STUDY_PRIORITY_ID,
                        priority == null
                                ? ""
                                : switch (priority) {
                                    case STAT, HIGH -> "HIGH";
                                    case MEDIUM -> "MED";
                                    case ROUTINE, LOW -> "LOW";
                                })
                .text(Tag.REQUESTED_PROCEDURE_DESCRIPTION, procedure.title())
                .code(Tag.REQUESTED_PROCEDURE_CODE_SEQUENCE, procedure.code())
                .text(
                        Tag.SCHEDULED_STUDY_LOCATION,
                        study.steps().get(0).details().text(Detail.STEP_LOCATION))
                .texts(
                        Tag.SCHEDULED_STUDY_LOCATION_AE_TITLE,
                        study.steps().stream()
                                .flatMap(step -> Stream.ofNullable(step.station()))
                                .distinct()
                                .toList())
                .moment(Tag.SCHEDULED_STUDY_START_DATE, Tag.SCHEDULED_STUDY_START_TIME, first(study, StepView::start))
                .moment(Tag.SCHEDULED_STUDY_STOP_DATE, Tag.SCHEDULED_STUDY_STOP_TIME, last(study, StepView::end))
                .moment(Tag.STUDY_ARRIVAL_DATE, Tag.STUDY_ARRIVAL_TIME, first(study, StepView::arrivedAt))
                .moment(Tag.STUDY_DATE, Tag.STUDY_TIME, first(study, StepView::startedAt))
                .moment(
                        Tag.STUDY_COMPLETION_DATE,
                        Tag.STUDY_COMPLETION_TIME,
                        over ? last(study, StepView::finishedAt) : null)
                .moment(Tag.STUDY_READ_DATE, Tag.STUDY_READ_TIME, study.readAt())
                .references(Tag.REFERENCED_VISIT_SEQUENCE, DetachedClass.VISIT, List.of(study.visitUid()))
                .references(Tag.REFERENCED_RESULTS_SEQUENCE, DetachedClass.RESULTS, resultsOf(study))
                .done();
    }

    DataSet verifiedStudy(Dossiers.Study study, Instant at) {
        return study(study)
                .putAll(new Composer(zone)
                        .text(Tag.STUDY_STATUS_ID, "VERIFIED")
                        .moment(Tag.STUDY_VERIFIED_DATE, Tag.STUDY_VERIFIED_TIME, at)
                        .done());
    }

    DataSet results(Dossiers.Study study) {
        return reportOn(study)
                .text(Tag.RESULTS_ID, study.procedure().accessionNumber())
                .references(
                        Tag.REFERENCED_INTERPRETATION_SEQUENCE,
                        DetachedClass.INTERPRETATION,
                        List.of(study.reportUid()))
                .done();
    }

    DataSet interpretation(Dossiers.Study study, ReportVersion version) {
        Findings findings = version.findings();
        String text = ReportText.of(version);
        boolean approved = findings.status() == Findings.Status.APPROVED;
        return reportOn(study)
                .references(Tag.REFERENCED_RESULTS_SEQUENCE, DetachedClass.RESULTS, resultsOf(study))
                .text(Tag.INTERPRETATION_ID, Long.toString(version.reportId()))
                .text(Tag.INTERPRETATION_TYPE_ID, version.amendment() ? "AMENDMENT" : "REPORT")
                .text(Tag.INTERPRETATION_STATUS_ID, approved ? "APPROVED" : "TRANSCRIBED")
                .moment(Tag.INTERPRETATION_RECORDED_DATE, Tag.INTERPRETATION_RECORDED_TIME, findings.recordedAt())
                .text(Tag.INTERPRETATION_RECORDER, findings.author())
                .text(Tag.INTERPRETATION_AUTHOR, findings.author())
                .text(Tag.INTERPRETATION_TRANSCRIBER, findings.transcriber())
                .text(Tag.INTERPRETATION_TEXT, ReportText.within(Tag.INTERPRETATION_TEXT, text))
                .text(
                        Tag.INTERPRETATION_DIAGNOSIS_DESCRIPTION,
                        ReportText.within(Tag.INTERPRETATION_DIAGNOSIS_DESCRIPTION, text))
                .items(
                        Tag.INTERPRETATION_APPROVER_SEQUENCE,
                        !approved
                                ? List.of()
                                : List.of(new Composer(zone)
                                        .moment(
                                                Tag.INTERPRETATION_APPROVAL_DATE,
                                                Tag.INTERPRETATION_APPROVAL_TIME,
                                                findings.approvedAt())
                                        .text(Tag.PHYSICIAN_APPROVING_INTERPRETATION, findings.approver())
                                        .done()))
                .done();
    }

    /** Names the study, and says nothing of what the report said. */
    DataSet deletedInterpretation(Dossiers.Study study) {
        return reportOn(study).done();
    }

    private Composer about(PatientView patient) {
        return new Composer(zone)
                .text(Tag.PATIENT_NAME, patient.name())
                .text(Tag.PATIENT_ID, patient.identifier().value())
                .text(Tag.ISSUER_OF_PATIENT_ID, patient.identifier().issuer())
                .text(Tag.PATIENT_BIRTH_DATE, DicomTimes.format(patient.birthDate()))
                .text(Tag.PATIENT_SEX, patient.sex());
    }

    private Composer about(Dossiers.Study study) {
        return about(study.patient())
                .text(Tag.STUDY_INSTANCE_UID, study.procedure().studyUid())
                .text(Tag.ACCESSION_NUMBER, study.procedure().accessionNumber())
                .references(Tag.REFERENCED_PATIENT_SEQUENCE, DetachedClass.PATIENT, List.of(study.patientUid()));
    }

    private Composer reportOn(Dossiers.Study study) {
        return about(study)
                .references(
                        Tag.REFERENCED_STUDY_SEQUENCE,
                        DetachedClass.STUDY,
                        List.of(study.procedure().studyUid()));
    }

    private static List<String> resultsOf(Dossiers.Study study) {
        return study.reportUid().isEmpty() ? List.of() : List.of(study.reportUid() + RESULTS_SUFFIX);
    }

    private static String status(ProcedureStatus status) {
        return switch (status) {
            case ORDERED, NO_SHOW, CANCELLED -> "CREATED";
            case DISCONTINUED -> "COMPLETED";
            case REPORTED -> "READ";
            case SCHEDULED, ARRIVED, STARTED, COMPLETED -> status.name();
        };
    }

    private static @Nullable Instant first(Dossiers.Study study, Function<StepView, @Nullable Instant> time) {
        return times(study, time).min(Comparator.naturalOrder()).orElse(null);
    }

    private static @Nullable Instant last(Dossiers.Study study, Function<StepView, @Nullable Instant> time) {
        return times(study, time).max(Comparator.naturalOrder()).orElse(null);
    }

    private static Stream<Instant> times(Dossiers.Study study, Function<StepView, @Nullable Instant> time) {
        return study.steps().stream().flatMap(step -> Stream.ofNullable(time.apply(step)));
    }
}
