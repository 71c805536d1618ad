package org.gantryris.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.gantryris.common.Page;
import org.gantryris.common.PlainJson;
import org.gantryris.common.Uids;
import org.gantryris.order.StepViews;
import org.gantryris.schedule.Closures;
import org.gantryris.schedule.Interval;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.site.file.SiteFile;
import org.gantryris.site.file.Vocabulary;
import org.gantryris.store.Sql;

/** Fills an empty database through the same use cases as real work. Every person in it is made up. */
@ApplicationScoped
public class DemoDepartment {

    private final Sql sql;
    private final SiteStore sites;
    private final DemoWeek week;
    private final StepViews steps;
    private final Closures closures;
    private final DemoReports reports;
    private final jakarta.enterprise.event.Event<DemoFilled> filled;
    private final Clock clock;
    private final DemoDesk desk;

    @Inject
    public DemoDepartment(
            Sql sql,
            SiteStore sites,
            DemoWeek week,
            StepViews steps,
            Closures closures,
            DemoReports reports,
            jakarta.enterprise.event.Event<DemoFilled> filled,
            Clock clock,
            DemoDesk desk) {
        this.sql = sql;
        this.sites = sites;
        this.week = week;
        this.steps = steps;
        this.closures = closures;
        this.reports = reports;
        this.filled = filled;
        this.clock = clock;
        this.desk = desk;
    }

    /** Whether there is no patient yet. */
    public boolean hasRoom() {
        return sql.numbers("select 1 from patient limit 1").isEmpty();
    }

    public void fill() {
        SiteFile own = sites.file();
        sites.apply(SiteFile.of(PlainJson.readObject(setUp()), Vocabulary.ANY));
        // What the site has set up itself wins over the demo's.
        sites.apply(own);
        Site site = sites.current();
        week.fill(site);
        Instant now = clock.instant();
        steps.starting(now, now.plus(Duration.ofDays(7)), Page.first(1))
                .forEach(step -> week.perform(
                        site, step, Uids.next(), now.minus(Duration.ofMinutes(50)), now.minus(Duration.ofMinutes(40))));
        Interval morning = Interval.of(
                site.day(now).plusDays(2).atTime(7, 0).atZone(site.zone()).toInstant(), Duration.ofHours(5));
        site.station("MR1")
                .ifPresent(station -> closures.close(station.aeTitle(), morning.start(), morning.end(), "Maintenance"));
        desk.fill(site);
        reports.fill();
        filled.fire(new DemoFilled(site));
    }

    private static String setUp() {
        try (InputStream json = requireNonNull(DemoDepartment.class.getResourceAsStream("site.json"))) {
            return new String(json.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
