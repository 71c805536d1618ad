package org.gantryris.fhir.resources;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.archive.StoredImages;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.PersonNames;
import org.gantryris.fhir.rest.Ids;
import org.gantryris.fhir.rest.Systems;
import org.gantryris.order.Priority;
import org.gantryris.order.Side;
import org.gantryris.order.StepView;
import org.gantryris.report.Findings;
import org.gantryris.report.ReportVersion;
import org.gantryris.search.Criteria;
import org.gantryris.search.Finder;
import org.gantryris.site.Modalities;
import org.gantryris.site.Site;
import org.hl7.fhir.r4.model.Appointment;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DiagnosticReport;
import org.hl7.fhir.r4.model.ImagingStudy;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.ServiceRequest;
import org.hl7.fhir.r4.model.Task;

/** An exam as its ServiceRequest, Task, Appointments, ImagingStudy and DiagnosticReport. */
public record ExamResources(List<StepView> steps, Finder.ExamFacts facts, Site site) {
    /** In SNOMED CT. */
    public static final Map<Side, String> SIDES =
            Map.of(Side.LEFT, "7771000", Side.RIGHT, "24028007", Side.BOTH, "51440002");

    private StepView first() {
        return steps.get(0);
    }

    private StepView.Procedure procedure() {
        return first().procedure();
    }

    private <T extends Resource> T identified(T resource) {
        return Elements.identified(resource, procedure().id(), facts.version(), site);
    }

    private List<org.hl7.fhir.r4.model.Identifier> identifiers() {
        List<org.hl7.fhir.r4.model.Identifier> all = new ArrayList<>(List.of(Elements.accessionNumber(procedure())));
        if (!procedure().placerNumber().isEmpty()) {
            all.add(Systems.identifier(
                    "PLAC", Systems.ofIssuer(facts.placerIssuer()), procedure().placerNumber()));
        }
        Optional.ofNullable(facts.fillerNumber())
                .ifPresent(filler ->
                        all.add(Systems.identifier("FILL", Systems.ofIssuer(filler.issuer()), filler.value())));
        return all;
    }

    private String priority() {
        return requireNonNull(Statuses.PRIORITIES.get(
                requireNonNullElse(procedure().priority(), Priority.ROUTINE).name()));
    }

    ServiceRequest request() {
        Details details = procedure().details();
        ServiceRequest request = identified(new ServiceRequest())
                .setIdentifier(identifiers())
                .setStatus(
                        ServiceRequest.ServiceRequestStatus.fromCode(Statuses.OF_REQUEST.get(Statuses.stateOf(steps))))
                .setIntent(ServiceRequest.ServiceRequestIntent.ORDER)
                .setPriority(ServiceRequest.ServiceRequestPriority.fromCode(priority()))
                .addCategory(new CodeableConcept(new Coding(Systems.SNOMED, Systems.IMAGING, "Imaging")))
                .setCode(Elements.concept(procedure().code()))
                .setSubject(Elements.patient(first()))
                .setAuthoredOnElement(Elements.time(procedure().orderedAt(), site));
        Optional.ofNullable(first().requestedStart())
                .ifPresent(start -> request.setOccurrence(Elements.time(start, site)));
        Optional.ofNullable(procedure().side())
                .ifPresent(side -> request.addBodySite()
                        .setText(side.words())
                        .addCoding()
                        .setSystem(Systems.SNOMED)
                        .setCode(SIDES.get(side)));
        Stream.of(Detail.REQUESTING_PHYSICIAN, Detail.REFERRING_PHYSICIAN)
                .flatMap(detail -> details.list(detail).stream())
                .findFirst()
                .ifPresent(name -> request.getRequester().setDisplay(PersonNames.display(name)));
        List<Code> reasons = details.codes(Detail.REASON);
        details.list(Detail.CLINICAL_INFORMATION).stream()
                .filter(text -> !details.list(Detail.REASON).contains(text))
                .forEach(text -> request.addReasonCode().setText(text));
        reasons.forEach(reason -> request.addReasonCode(Elements.concept(reason)));
        details.list(Detail.PROCEDURE_COMMENTS)
                .forEach(text -> request.addNote().setText(text));
        return request;
    }

    Task task() {
        Task task = identified(new Task())
                .setIdentifier(identifiers())
                .setStatus(Task.TaskStatus.fromCode(Statuses.OF_TASK.get(Statuses.stateOf(steps))))
                .setBusinessStatus(new CodeableConcept().setText(StepView.stateOf(steps)))
                .setIntent(Task.TaskIntent.ORDER)
                .setPriority(Task.TaskPriority.fromCode(priority()))
                .setCode(new CodeableConcept(new Coding("http://hl7.org/fhir/CodeSystem/task-code", "fulfill", null)))
                .setDescription(procedure().title())
                .setFocus(Elements.request(first()))
                .addBasedOn(Elements.request(first()))
                .setFor(Elements.patient(first()))
                .setLastModifiedElement(Elements.time(facts.version().at(), site));
        return task.setExecutionPeriod(new Period().setStartElement(Elements.time(first().startedAt(), site)));
    }

    Appointment appointment(StepView step) {
        String status = requireNonNull(Statuses.OF_APPOINTMENT.get(step.state().name()));
        Appointment appointment = Elements.identified(new Appointment(), step.id(), facts.version(), site)
                .setIdentifier(identifiers())
                .setStatus(Appointment.AppointmentStatus.fromCode(step.start() == null ? "cancelled" : status))
                .addServiceType(Elements.concept(procedure().code()))
                .setDescription(step.description())
                .setMinutesDuration(step.minutes())
                .addBasedOn(Elements.request(step))
                .setStartElement(Elements.instant(step.start(), site))
                .setEndElement(Elements.instant(step.end(), site));
        site.procedure(procedure().code().value())
                .ifPresent(entry -> appointment.setPatientInstruction(entry.preparation()));
        appointment
                .addParticipant()
                .setActor(Elements.patient(step))
                .setStatus(Appointment.ParticipationStatus.ACCEPTED);
        if (step.station() != null && step.start() != null) {
            appointment
                    .addParticipant()
                    .setActor(Elements.location(step.station(), site))
                    .setStatus(Appointment.ParticipationStatus.ACCEPTED);
            Service.of(site, step.station(), procedure().code().value())
                    .filter(service -> step.reserved() && step.equals(first()))
                    .ifPresent(service ->
                            appointment.addSlot().setReference("Slot/" + service.slotId(requireNonNull(step.start()))));
        }
        return appointment;
    }

    /** An archive's word on the series comes before the modality's. */
    ImagingStudy study(StoredImages images, List<Finder.Series> performed) {
        ImagingStudy study = identified(new ImagingStudy())
                .setStatus(
                        images.images() > 0
                                ? ImagingStudy.ImagingStudyStatus.AVAILABLE
                                : ImagingStudy.ImagingStudyStatus.REGISTERED)
                .setSubject(Elements.patient(first()))
                .addBasedOn(Elements.request(first()))
                .setStartedElement(Elements.time(first().startedAt(), site))
                .addProcedureCode(Elements.concept(procedure().code()))
                .setDescription(procedure().title());
        study.addIdentifier(Systems.identifier(
                        "", Systems.DICOM_UID, Systems.OID + images.studyUids().get(0)))
                .getIdentifier()
                .addAll(identifiers());
        steps.stream()
                .flatMap(step -> Stream.ofNullable(step.modality()))
                .distinct()
                .forEach(modality -> study.addModality(modality(modality)));
        List<Finder.Series> archived = images.studies().stream()
                .filter(each -> each.studyUid().equals(images.studyUids().get(0)))
                .limit(1)
                .flatMap(each -> each.series().stream())
                .filter(series -> !series.takenBack())
                .map(series -> new Finder.Series(
                        procedure().id(),
                        series.seriesUid(),
                        series.modality(),
                        series.description(),
                        requireNonNullElse(series.instances(), 0L)))
                .toList();
        (archived.isEmpty() ? performed : archived)
                .stream()
                        .filter(series -> series.uid().matches("[0-9.]{1,64}"))
                        .forEach(series -> study.addSeries()
                                .setUid(series.uid())
                                .setModality(modality(series.modality()))
                                .setDescription(series.description())
                                .setNumberOfInstances((int) series.instances()));
        return !study.hasSeries()
                ? study
                : study.setNumberOfSeries(study.getSeries().size())
                        .setNumberOfInstances(study.getSeries().stream()
                                .mapToInt(series -> series.getNumberOfInstances())
                                .sum());
    }

    private static Coding modality(String term) {
        return new Coding(
                Systems.DICOM,
                Modalities.ofDicom().contains(term) || Modalities.isOfDocuments(term) ? term : "OT",
                null);
    }

    /** A withdrawn report has neither its words nor its PDF. */
    DiagnosticReport report(ReportVersion version, String base) {
        Findings findings = version.findings();
        DiagnosticReport report = identified(new DiagnosticReport())
                .setIdentifier(identifiers())
                .setStatus(DiagnosticReport.DiagnosticReportStatus.fromCode(Statuses.OF_REPORT.get(
                        version.amendment()
                                ? Criteria.ReportState.AMENDED.name()
                                : version.status().name())))
                .addCategory(new CodeableConcept(new Coding(Systems.SECTIONS, "RAD", "Radiology")))
                .setCode(
                        Elements.concept(procedure().code()).setText(procedure().title()))
                .setSubject(Elements.patient(first()))
                .addBasedOn(Elements.request(first()))
                .setIssuedElement(
                        Elements.instant(requireNonNullElse(findings.approvedAt(), findings.recordedAt()), site));
        Optional.ofNullable(first().startedAt()).ifPresent(start -> report.setEffective(Elements.time(start, site)));
        if (!version.stands()) {
            return report.setConclusion("This report is withdrawn. Do not act on it. Reason: " + version.withdrawal());
        }
        if (steps.stream().anyMatch(step -> step.status().hasBegun())) {
            report.addImagingStudy(Ids.to("ImagingStudy", procedure().id()));
        }
        if (version.origin().isCritical()) {
            report.getMeta()
                    .addTag(
                            "http://terminology.hl7.org/CodeSystem/v3-ObservationInterpretation",
                            "AA",
                            "Critical abnormal");
        }
        Stream.of(findings.approver(), findings.author())
                .filter(name -> !name.isEmpty())
                .distinct()
                .forEach(name -> report.addResultsInterpreter().setDisplay(PersonNames.display(name)));
        Optional.of(site.settings().name())
                .filter(name -> !name.isEmpty())
                .ifPresent(name -> report.addPerformer().setDisplay(name));
        report.addPresentedForm()
                .setContentType("application/pdf")
                .setUrl((base.isEmpty() ? "" : base + "/") + "Binary/"
                        + Ids.of(procedure().id()) + "." + version.number());
        return report.setConclusion(findings.text());
    }
}
