package org.gantryris.fhir.resources;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.archive.ImageViews;
import org.gantryris.fhir.rest.Caller;
import org.gantryris.fhir.rest.Ids;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.report.ReportViews;
import org.gantryris.search.Finder;
import org.gantryris.site.Site;
import org.hl7.fhir.r4.model.ImagingStudy;
import org.hl7.fhir.r4.model.Resource;

/** Loads records by their keys, as resources. */
@ApplicationScoped
public class Resources {
    @Inject
    private Finder finder;

    @Inject
    private StepViews steps;

    @Inject
    private ImageViews images;

    @Inject
    private ReportViews reports;

    /** In the order of the keys, which a search has found for this type. */
    public List<Resource> of(String type, List<Long> keys, Caller caller) {
        Site site = caller.site();
        Stream<? extends Resource> found = keys.isEmpty()
                ? Stream.empty()
                : switch (type) {
                    case "Patient" -> finder.patients(keys).stream().map(record -> PatientResource.of(record, site));
                    case "ServiceRequest" -> exams(keys, site).map(ExamResources::request);
                    case "Task" -> exams(keys, site).map(ExamResources::task);
                    case "Appointment" ->
                        exams(
                                        steps.byId(keys).values().stream()
                                                .map(step -> step.procedure().id())
                                                .distinct()
                                                .toList(),
                                        site)
                                .flatMap(exam -> exam.steps().stream()
                                        .filter(step -> keys.contains(step.id()))
                                        .map(exam::appointment));
                    case "ImagingStudy" -> studies(keys, site);
                    case "DiagnosticReport" ->
                        exams(keys, site)
                                .map(exam -> exam.report(
                                        reports.newest(exam.facts().procedureId())
                                                .orElseThrow(),
                                        caller.base()));
                    default -> throw new IllegalArgumentException(type);
                };
        return found.<Resource>map(resource -> resource)
                .sorted(Comparator.comparingInt(
                        resource -> keys.indexOf(Ids.key(resource.getIdPart()).orElseThrow())))
                .toList();
    }

    private Stream<ImagingStudy> studies(List<Long> keys, Site site) {
        Map<Long, List<Finder.Series>> series =
                finder.series(keys).stream().collect(Collectors.groupingBy(Finder.Series::procedureId));
        return exams(keys, site)
                .map(exam -> exam.study(
                        images.of(exam.facts().procedureId()),
                        series.getOrDefault(exam.facts().procedureId(), List.of())));
    }

    private Stream<ExamResources> exams(List<Long> keys, Site site) {
        Map<Long, Finder.ExamFacts> facts = finder.exams(keys);
        return StepView.byProcedure(steps.ofExams(keys)).stream()
                .map(exam -> new ExamResources(
                        exam, requireNonNull(facts.get(exam.get(0).procedure().id())), site));
    }
}
