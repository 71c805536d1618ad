package org.gantryris.web.pages;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.gantryris.common.Page;
import org.gantryris.common.PersonNames;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.performed.PerformedSummaries;
import org.gantryris.performed.PerformedView;
import org.gantryris.performed.PerformedViews;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;

/** The open exceptions, and the exams that devices have left open. */
@Named
@RequestScoped
public class ExceptionsPage {
    private static final Duration LEFT_OPEN_AFTER = Duration.ofHours(4);

    @Inject
    private Address address;

    @Inject
    private Show show;

    @Inject
    private ExceptionCases cases;

    @Inject
    private PerformedViews performed;

    @Inject
    private PerformedSummaries summaries;

    @Inject
    private StepViews steps;

    private List<Line> lines;
    private List<PerformedView> leftOpen;

    /** With the command that resolves it, and that command's target. */
    public record Line(ExceptionCase exception, String about, String command, String label, long target) {}

    @PostConstruct
    void load() {
        List<ExceptionCase> open = cases.open(address.page());
        Map<Long, PerformedSummaries.Summary> exams = summaries.of(open.stream()
                .filter(each -> each.kind().subject() == ExceptionCase.Subject.PERFORMED_STEP)
                .map(ExceptionCase::subjectId)
                .toList());
        lines = open.stream().map(each -> line(each, exams)).toList();
        leftOpen = performed.inProgressSince(Instant.now().minus(LEFT_OPEN_AFTER), Page.first(Address.PAGE_SIZE));
    }

    private Line line(ExceptionCase open, Map<Long, PerformedSummaries.Summary> exams) {
        return switch (open.kind().subject()) {
            case PERFORMED_STEP ->
                new Line(open, about(requireNonNull(exams.get(open.subjectId()))), "link", "Link…", open.subjectId());
            case STEP -> {
                StepView step = steps.step(open.subjectId());
                yield new Line(
                        open,
                        step.patient().displayName() + " · " + step.description() + " · " + show.when(step.start()),
                        "step",
                        "Resolve…",
                        step.id());
            }
            case MESSAGE ->
                open.kind() == ExceptionCase.Kind.UNMATCHED_REPORT
                        ? new Line(open, "Report in HL7 message " + open.subjectId(), "link-report", "Link…", open.id())
                        : new Line(open, "HL7 message " + open.subjectId(), "decide", "Decide…", open.id());
        };
    }

    public String describe(PerformedView exam) {
        return about(new PerformedSummaries.Summary(
                exam.id(), exam.patientName(), exam.patientId(), exam.station(), exam.start()));
    }

    private String about(PerformedSummaries.Summary exam) {
        return "%s, ID %s · %s · %s"
                .formatted(
                        PersonNames.display(exam.patientName()),
                        exam.patientId(),
                        show.getSite().stationName(exam.station()),
                        show.when(exam.start()));
    }

    public List<Line> getLines() {
        return lines;
    }

    public List<PerformedView> getLeftOpen() {
        return leftOpen;
    }
}
