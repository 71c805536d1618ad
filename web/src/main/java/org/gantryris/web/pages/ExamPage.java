package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Code;
import org.gantryris.common.Page;
import org.gantryris.history.History;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientView;
import org.gantryris.performed.Performance;
import org.gantryris.performed.PerformedDetails;
import org.gantryris.performed.PerformedView;
import org.gantryris.performed.PerformedViews;
import org.gantryris.schedule.Displacements;
import org.gantryris.schedule.Warnings;
import org.gantryris.web.commands.StepCommands;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;
import org.jspecify.annotations.Nullable;

/** One requested procedure. */
@Named
@RequestScoped
public class ExamPage {
    @Inject
    private Address address;

    @Inject
    private StepViews views;

    @Inject
    private PerformedViews performedViews;

    @Inject
    private History history;

    @Inject
    private Warnings warningsOf;

    @Inject
    private StepCommands commands;

    @Inject
    private Displacements displacements;

    private List<StepView> steps;
    private List<PerformedView> performed;
    private List<History.Entry> events;
    private List<String> warnings;

    @PostConstruct
    void load() {
        long id = address.number("id");
        steps = views.procedure(id);
        performed = performedViews.list(PerformedViews.Filter.ofProcedure(id), Page.first(Address.PAGE_SIZE));
        events = history.ofPatient(steps.get(0).patient().id(), id, Page.first(200));
        long first = steps.get(0).id();
        warnings = steps.stream().anyMatch(step -> step.status().isWaiting())
                ? warningsOf.of(first).value()
                : warningsOf.ofHarm(first).value();
    }

    /** The one thing that is usually done next, if there is one. */
    public List<StepCommands.Action> next(StepView step) {
        return commands.actions(step).stream()
                .limit(1)
                .filter(action -> action.command().matches("book|arrive|start|complete"))
                .toList();
    }

    public List<StepCommands.Action> others(StepView step) {
        return commands.actions(step).stream().skip(next(step).size()).toList();
    }

    public String obstacle(StepView step) {
        return displacements.reason(step);
    }

    public List<Show.Fact> facts(PerformedView exam) {
        PerformedDetails details = exam.details();
        return Stream.of(
                        new Show.Fact("Radiographer's comments", details.comments()),
                        new Show.Fact("Description", exam.description()),
                        new Show.Fact("Performed procedure", codes(details.procedureCodes())),
                        new Show.Fact("Performed protocols", codes(details.protocolCodes())),
                        new Show.Fact("Type", details.procedureType()),
                        new Show.Fact("Modality", exam.modality()),
                        new Show.Fact("Station name", details.stationName()),
                        new Show.Fact("Location", details.location()),
                        new Show.Fact("Performed step ID", details.performedStepId()),
                        new Show.Fact("Source to detector (mm)", details.sourceToDetectorMm()),
                        new Show.Fact("Source to entrance (mm)", details.sourceToEntranceMm()),
                        new Show.Fact("Exposed area (mm)", details.exposedAreaMm()))
                .filter(fact -> !fact.value().isEmpty())
                .toList();
    }

    private static String codes(List<Code> codes) {
        return codes.stream()
                .map(code -> code.meaning().isEmpty() ? code.value() : code.meaning() + " (" + code.value() + ")")
                .collect(Collectors.joining(", "));
    }

    public String dose(PerformedView exam) {
        Performance.Dose dose = exam.dose();
        return Stream.of(
                        measure("Dose area product ", dose.doseAreaProduct(), " dGy·cm²"),
                        measure("Entrance dose ", dose.entranceDoseMgy(), " mGy"),
                        measure("Fluoroscopy ", dose.fluoroscopySeconds(), " s"),
                        measure("", dose.exposures(), " exposures"),
                        dose.doseComments())
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(" · "));
    }

    private static String measure(String label, @Nullable BigDecimal value, String unit) {
        return value == null ? "" : label + value.toPlainString() + unit;
    }

    public PatientView getPatient() {
        return steps.get(0).patient();
    }

    public StepView.Procedure getProcedure() {
        return steps.get(0).procedure();
    }

    public List<StepView> getSteps() {
        return steps;
    }

    public List<PerformedView> getPerformed() {
        return performed;
    }

    public List<History.Entry> getEvents() {
        return events;
    }

    public List<String> getWarnings() {
        return warnings;
    }

    public boolean isChangeable() {
        return steps.stream().noneMatch(step -> step.status().hasBegun())
                && getProcedure().status() != ProcedureStatus.CANCELLED;
    }
}
