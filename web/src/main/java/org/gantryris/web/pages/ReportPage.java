package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.List;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.report.ReportVersion;
import org.gantryris.report.ReportViews;
import org.gantryris.site.ReportTemplate;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;

/** One procedure's report with its versions, and the patient's other reports. */
@Named
@RequestScoped
public class ReportPage {
    private static final int EARLIER_SHOWN = 20;

    @Inject
    private Address address;

    @Inject
    private Show show;

    @Inject
    private StepViews views;

    @Inject
    private ReportViews reports;

    private List<StepView> steps;
    private List<ReportVersion> versions;
    private List<ReportViews.Reported> earlier;

    @PostConstruct
    void load() {
        long id = address.number("id");
        steps = views.procedure(id);
        versions = reports.versions(id);
        earlier = reports.ofPatient(getStep().patient().id(), Page.first(EARLIER_SHOWN)).stream()
                .filter(other -> other.version().procedureId() != id)
                .toList();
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

    public List<ReportViews.Reported> getEarlier() {
        return earlier;
    }

    public List<ReportTemplate> getTemplates() {
        return show.getSite().reportTemplates().stream()
                .filter(template -> template.modality().isEmpty()
                        || steps.stream().anyMatch(step -> template.modality().equals(step.modality())))
                .toList();
    }

    public boolean isStanding() {
        return !versions.isEmpty() && versions.get(0).stands();
    }

    /** Whether a later version has withdrawn this one. */
    public boolean withdrawn(ReportVersion version) {
        return versions.stream().anyMatch(later -> later.number() >= version.number() && !later.stands());
    }
}
