package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.gantryris.common.Page;
import org.gantryris.common.PersonNames;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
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
    private StepViews steps;

    private List<Line> lines;
    private List<PerformedView> leftOpen;

    /** With the command that resolves it, and that command's target. */
    public record Line(ExceptionCase exception, String about, String command, String label, long target) {}

    @PostConstruct
    void load() {
        lines = cases.open(address.page()).stream().map(this::line).toList();
        leftOpen = performed.inProgressSince(Instant.now().minus(LEFT_OPEN_AFTER), Page.first(Address.PAGE_SIZE));
    }

    private Line line(ExceptionCase open) {
        return switch (open.kind().subject()) {
            case PERFORMED_STEP ->
                new Line(open, describe(performed.get(open.subjectId())), "link", "Link…", open.subjectId());
            case STEP -> {
                StepView step = steps.step(open.subjectId());
                yield new Line(
                        open,
                        step.patient().displayName() + " · " + step.description() + " · " + show.when(step.start()),
                        "step",
                        "Resolve…",
                        step.id());
            }
            case MESSAGE -> new Line(open, "HL7 message " + open.subjectId(), "decide", "Decide…", open.id());
        };
    }

    public String describe(PerformedView exam) {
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
