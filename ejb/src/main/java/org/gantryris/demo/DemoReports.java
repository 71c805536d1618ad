package org.gantryris.demo;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.gantryris.common.Page;
import org.gantryris.order.StepView;
import org.gantryris.report.Findings;
import org.gantryris.report.ReportViews;
import org.gantryris.report.Reports;

/** Approves a report for each of the demo's exams that ended more than a day ago. */
@ApplicationScoped
public class DemoReports {
    private static final String RADIOLOGIST = "Demo^Radiologist";

    private final ReportViews views;
    private final Reports reports;
    private final Clock clock;

    @Inject
    public DemoReports(ReportViews views, Reports reports, Clock clock) {
        this.views = views;
        this.reports = reports;
        this.clock = clock;
    }

    void fill() {
        for (ReportViews.Reading reading : views.toRead(null, Page.first(Page.MAX_LIMIT))) {
            StepView last = reading.steps().get(reading.steps().size() - 1);
            Instant read = requireNonNull(last.finishedAt()).plus(Duration.ofHours(2));
            if (read.plus(Duration.ofDays(1)).isBefore(clock.instant())) {
                reports.add(
                        last.procedure().id(),
                        new Findings(
                                "Findings:\nNo abnormality is seen.\n\nImpression:\nNormal examination.",
                                RADIOLOGIST,
                                "",
                                read,
                                RADIOLOGIST,
                                read),
                        null);
            }
        }
    }
}
