package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.faces.context.FacesContext;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.List;
import org.gantryris.clinical.ExamTemplates;
import org.gantryris.clinical.Priors;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.performed.PerformedView;
import org.gantryris.performed.PerformedViews;
import org.gantryris.report.Draft;
import org.gantryris.report.ReadingClaims;
import org.gantryris.report.ReportVersion;
import org.gantryris.report.ReportViews;
import org.gantryris.schedule.Warnings;
import org.gantryris.site.ReportTemplate;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;
import org.jspecify.annotations.Nullable;

/** One procedure's report with its versions, and the patient's other reports. */
@Named
@RequestScoped
public class ReportPage {
    private static final int PRIORS_SHOWN = 12;

    @Inject
    private Address address;

    @Inject
    private Show show;

    @Inject
    private StepViews views;

    @Inject
    private ReportViews reports;

    @Inject
    private Priors priorExams;

    @Inject
    private ExamTemplates examTemplates;

    @Inject
    private ReadingClaims claims;

    @Inject
    private PerformedViews performedViews;

    @Inject
    private Warnings warningsOf;

    private List<StepView> steps;
    private List<ReportVersion> versions;
    private final Once once = new Once();

    /** Another exam of the patient's, with its report if one stands. */
    public record Prior(StepView exam, @Nullable ReportVersion report) {}

    @PostConstruct
    void load() {
        long id = address.number("id");
        steps = views.procedure(id);
        versions = reports.versions(id);
    }

    public StepView getStep() {
        return steps.get(0);
    }

    public boolean isApproved() {
        return getStep().procedure().status() == ProcedureStatus.REPORTED;
    }

    public List<ReportVersion> getVersions() {
        return versions;
    }

    /** The one that the address names, else the newest. */
    public ReportVersion getChosen() {
        return versions.stream()
                .filter(version -> address.text("version").isEmpty() || version.number() == address.number("version"))
                .findFirst()
                .orElseThrow(() -> Refusal.unknown("unknown-report", "such report"));
    }

    public List<Prior> getPriors() {
        return once.read(
                "priors",
                () -> priorExams.of(List.of(getStep().patient().id()), PRIORS_SHOWN + 1).stream()
                        .filter(other -> other.procedure().id() != getId())
                        .map(other -> new Prior(
                                other, reports.standing(other.procedure().id()).orElse(null)))
                        .toList());
    }

    private long getId() {
        return getStep().procedure().id();
    }

    /** Opening the exam claims it. The answer to a command does not: that may be the one which let it go. */
    public boolean isWritable() {
        return once.read(
                "writable",
                () -> show.may("REPORT")
                        && (FacesContext.getCurrentInstance().isPostback()
                                ? !claims.isAnothers(getId())
                                : claims.claim(getId())));
    }

    public String getHolder() {
        return once.read("holder", () -> claims.holder(getId()));
    }

    /** The draft, if it waits for a co-signature. */
    public List<Draft> getSubmitted() {
        return once.read(
                "submitted",
                () -> reports.draft(getId()).filter(Draft::submitted).stream().toList());
    }

    public List<StepView> getSteps() {
        return steps;
    }

    public List<PerformedView> getPerformed() {
        return once.read(
                "performed",
                () -> performedViews.list(PerformedViews.Filter.ofProcedure(getId()), Page.first(PRIORS_SHOWN)));
    }

    public List<String> getWarnings() {
        return once.read("warnings", () -> warningsOf.ofHarm(getStep().id()).value());
    }

    public List<ReportTemplate> getTemplates() {
        return once.read("templates", () -> examTemplates.of(getId()).value());
    }

    public boolean isStanding() {
        return !versions.isEmpty() && versions.get(0).stands();
    }

    /** Whether a later version has withdrawn this one. */
    public boolean withdrawn(ReportVersion version) {
        return versions.stream().anyMatch(later -> later.number() >= version.number() && !later.stands());
    }
}
