package org.gantryris.clinical;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Detail;
import org.gantryris.common.Disclosed;
import org.gantryris.dose.DoseViews;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.report.ReportTexts;
import org.gantryris.site.ReportTemplate;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;

/** The site's report templates that fit an exam, with its values in them. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class ExamTemplates {
    private static final int PRIORS_SEARCHED = 50;

    private final SiteStore sites;
    private final StepViews views;
    private final ExamRecords records;
    private final Priors priors;
    private final DoseViews doses;

    @Inject
    public ExamTemplates(SiteStore sites, StepViews views, ExamRecords records, Priors priors, DoseViews doses) {
        this.sites = sites;
        this.views = views;
        this.records = records;
        this.priors = priors;
        this.doses = doses;
    }

    public Disclosed<List<ReportTemplate>> of(long procedureId) {
        Site site = sites.current();
        List<StepView> steps = views.procedure(procedureId);
        Map<String, String> values = values(steps.get(0), site);
        return new Disclosed<>(
                site.reportTemplates().stream()
                        .filter(template -> template.modality().isEmpty()
                                || steps.stream()
                                        .anyMatch(step -> template.modality().equals(step.modality())))
                        .map(template -> new ReportTemplate(
                                template.name(), template.modality(), ReportTexts.fill(template.text(), values)))
                        .toList(),
                steps.get(0));
    }

    /** The contrast is what was given, not what was planned. */
    private Map<String, String> values(StepView exam, Site site) {
        StepView.Procedure procedure = exam.procedure();
        return Map.of(
                "exam",
                procedure.title(),
                "side",
                procedure.side() == null ? "" : procedure.side().name().toLowerCase(Locale.ROOT),
                "date",
                day(exam, site),
                "question",
                procedure.details().text(Detail.CLINICAL_INFORMATION),
                "protocol",
                exam.details().text(Detail.PROTOCOL_DECISION).replace(Protocolling.USUAL, procedure.title()),
                "contrast",
                records.of(procedure.id()).content().contrast(),
                "dose",
                doses.inWords(procedure.id()).value(),
                "prior",
                comparison(exam, site));
    }

    /** The last exam of the same procedure and side before this one. */
    private String comparison(StepView exam, Site site) {
        Instant done = exam.startedAt();
        return priors.of(List.of(exam.patient().id()), PRIORS_SEARCHED).stream()
                .filter(prior ->
                        prior.procedure().title().equals(exam.procedure().title()))
                .filter(prior -> done != null
                        && prior.startedAt() != null
                        && prior.startedAt().isBefore(done))
                .findFirst()
                .map(prior -> prior.procedure().title() + " of " + day(prior, site))
                .orElse("");
    }

    private static String day(StepView exam, Site site) {
        return exam.startedAt() == null ? "" : site.day(exam.startedAt()).toString();
    }
}
