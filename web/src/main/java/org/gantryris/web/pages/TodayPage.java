package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.gantryris.common.Page;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.site.SiteStore;

/** The day's steps with their status. */
@Named
@RequestScoped
public class TodayPage {
    @Inject
    private SiteStore sites;

    @Inject
    private StepViews views;

    private ZoneId zone;
    private List<StepView> steps;

    @PostConstruct
    void load() {
        zone = sites.current().zone();
        ZonedDateTime midnight = LocalDate.now(zone).atStartOfDay(zone);
        steps = views.starting(midnight.toInstant(), midnight.plusDays(1).toInstant(), Page.first(Page.MAX_LIMIT));
    }

    public List<StepView> getSteps() {
        return steps;
    }

    public String time(Instant at) {
        return DateTimeFormatter.ofPattern("HH:mm", Locale.ROOT).format(at.atZone(zone));
    }
}
