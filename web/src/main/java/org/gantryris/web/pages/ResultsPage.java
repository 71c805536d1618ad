package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.report.CriticalResults;
import org.gantryris.report.FollowUps;
import org.gantryris.web.faces.Address;

/** What has been reported and has not yet had its effect. */
@Named
@RequestScoped
public class ResultsPage {
    @Inject
    private Address address;

    @Inject
    private CriticalResults criticalResults;

    @Inject
    private FollowUps recommended;

    @Inject
    private ExceptionCases cases;

    @Inject
    private CaseLines caseLines;

    private List<CriticalResults.CriticalResult> critical;
    private List<FollowUps.FollowUp> followUps;
    private List<CaseLines.Line> criticalNotTaken;
    private List<CaseLines.Line> undelivered;

    @PostConstruct
    void load() {
        critical = criticalResults.open(address.page());
        followUps = recommended.open(address.page());
        criticalNotTaken = caseLines.lines(cases.openReportsSaying(CriticalResults.MARK, address.page()));
        undelivered = caseLines.lines(cases.openOfKind(ExceptionCase.Kind.UNDELIVERED_REPORT, address.page()));
    }

    /** The lists turn their pages together. */
    public List<?> getLongest() {
        return Stream.<List<?>>of(critical, criticalNotTaken, followUps, undelivered)
                .max(Comparator.comparingInt(List::size))
                .orElseThrow();
    }

    public List<CriticalResults.CriticalResult> getCritical() {
        return critical;
    }

    /** Flagged reports that were held or refused. */
    public List<CaseLines.Line> getCriticalNotTaken() {
        return criticalNotTaken;
    }

    public List<FollowUps.FollowUp> getFollowUps() {
        return followUps;
    }

    public List<CaseLines.Line> getUndelivered() {
        return undelivered;
    }
}
