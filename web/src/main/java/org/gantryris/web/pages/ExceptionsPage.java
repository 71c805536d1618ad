package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.gantryris.common.Page;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.performed.PerformedSummaries;
import org.gantryris.performed.PerformedView;
import org.gantryris.performed.PerformedViews;
import org.gantryris.web.faces.Address;

/** The open exceptions, the images that are filed wrongly, and the exams that devices have left open. */
@Named
@RequestScoped
public class ExceptionsPage {
    private static final Duration LEFT_OPEN_AFTER = Duration.ofHours(4);

    @Inject
    private Address address;

    @Inject
    private ExceptionCases cases;

    @Inject
    private CaseLines caseLines;

    @Inject
    private PerformedViews performed;

    private List<CaseLines.Line> lines;
    private List<PerformedView> misfiled;
    private List<PerformedView> leftOpen;

    @PostConstruct
    void load() {
        lines = caseLines.lines(cases.worstFirst(address.page()));
        misfiled = performed.withImagesToCorrect(Page.first(Address.PAGE_SIZE));
        leftOpen = performed.inProgressSince(Instant.now().minus(LEFT_OPEN_AFTER), Page.first(Address.PAGE_SIZE));
    }

    public String describe(PerformedView exam) {
        return caseLines.about(new PerformedSummaries.Summary(
                exam.id(), exam.patientName(), exam.patientId(), exam.station(), exam.start()));
    }

    public List<CaseLines.Line> getLines() {
        return lines;
    }

    public List<PerformedView> getMisfiled() {
        return misfiled;
    }

    public List<PerformedView> getLeftOpen() {
        return leftOpen;
    }
}
