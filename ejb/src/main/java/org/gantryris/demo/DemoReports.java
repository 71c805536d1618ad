package org.gantryris.demo;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gantryris.access.Account;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Role;
import org.gantryris.clinical.Protocolling;
import org.gantryris.common.Details;
import org.gantryris.common.Page;
import org.gantryris.order.OrderEntry;
import org.gantryris.order.Priority;
import org.gantryris.order.Selection;
import org.gantryris.order.StepActions;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.report.CriticalResults;
import org.gantryris.report.Deliveries;
import org.gantryris.report.Drafts;
import org.gantryris.report.Findings;
import org.gantryris.report.FollowUps;
import org.gantryris.report.ReportViews;
import org.gantryris.report.Reports;
import org.gantryris.report.Signing;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Sql;

/** Approves a report for each of the demo's exams that ended more than a day ago, and leaves some work that follows from reports. */
@ApplicationScoped
public class DemoReports {
    private static final String RADIOLOGIST = "Demo^Radiologist";

    private final ReportViews views;
    private final Reports reports;
    private final Clock clock;
    private final Sql sql;
    private final Drafts drafts;
    private final CriticalResults critical;
    private final Deliveries deliveries;
    private final CurrentUser user;
    private final SiteStore sites;
    private final OrderEntry entry;
    private final StepViews steps;
    private final StepActions actions;
    private final Protocolling protocolling;

    @Inject
    public DemoReports(
            ReportViews views,
            Reports reports,
            Clock clock,
            Sql sql,
            Drafts drafts,
            CriticalResults critical,
            Deliveries deliveries,
            CurrentUser user,
            SiteStore sites,
            OrderEntry entry,
            StepViews steps,
            StepActions actions,
            Protocolling protocolling) {
        this.views = views;
        this.reports = reports;
        this.clock = clock;
        this.sql = sql;
        this.drafts = drafts;
        this.critical = critical;
        this.deliveries = deliveries;
        this.user = user;
        this.sites = sites;
        this.entry = entry;
        this.steps = steps;
        this.actions = actions;
        this.protocolling = protocolling;
    }

    void fill() {
        addPriors();
        for (ReportViews.Reading reading : views.toReadBy(Selection.of(null), Page.first(Page.MAX_LIMIT))) {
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
        leaveWork(views.toReadBy(Selection.of("CT"), Page.first(4)).stream()
                .map(reading -> reading.steps().get(0).procedure().id())
                .iterator());
        pretendDelivery();
    }

    /** Some patients were here half a year ago. */
    private void addPriors() {
        Details referral = new DemoPeople(sites.current()).referral(1);
        Instant then = clock.instant().minus(Duration.ofDays(182));
        Stream.concat(
                        views.toReadBy(Selection.of("CT"), Page.first(Page.MAX_LIMIT)).stream()
                                .map(reading -> reading.steps().get(0)),
                        protocolling.open(Page.first(4)).stream())
                .forEach(exam -> {
                    long prior = entry.enter(exam.patient().id(), "XRCHEST", Priority.ROUTINE, referral);
                    actions.perform(steps.procedure(prior).get(0).id(), null, StepStatus.COMPLETED, "", "Demo");
                    sql.update(
                            "update scheduled_step set start_at = ?, end_at = ?, started_at = ?, finished_at = ? where procedure_id = ?",
                            then,
                            then.plusSeconds(600),
                            then,
                            then.plusSeconds(600),
                            prior);
                    sql.update(
                            "update imaging_order set ordered_at = ? where id = (select order_id from requested_procedure where id = ?)",
                            then,
                            prior);
                    sql.update("update history set at = ? where procedure_id = ?", then, prior);
                });
    }

    private void leaveWork(Iterator<Long> exams) {
        LocalDate due = sites.current().day(clock.instant()).plusMonths(3);
        Signing urgent = new Signing(true, "", null);
        List<Consumer<Long>> work = List.of(
                id -> {
                    approve(id, "Fresh bleeding.", urgent);
                    critical.acknowledge(critical.of(id).get(0).id(), "The doctor on call", null);
                },
                id -> approve(id, "A large clot in an artery.", urgent),
                id -> approve(
                        id,
                        "A nodule of 7 mm.",
                        new Signing(false, "", new FollowUps.Advice("", due, "To see whether it grows"))),
                this::submit);
        work.forEach(piece -> {
            if (exams.hasNext()) {
                piece.accept(exams.next());
            }
        });
    }

    private void approve(long id, String impression, Signing signing) {
        try (CurrentUser.Turn turn = user.begin(staff(Role.RADIOLOGIST, "Demo, Radiologist"))) {
            drafts.sign(id, drafts.save(id, 0, "Impression:\n" + impression), Findings.Status.APPROVED, signing);
        }
    }

    private void submit(long id) {
        try (CurrentUser.Turn turn = user.begin(staff(Role.TRAINEE, "Demo, Trainee"))) {
            drafts.submit(id, drafts.save(id, 0, "Findings:\nNothing new.\n\nImpression:\nUnchanged."), Signing.PLAIN);
        }
    }

    private static Actor staff(Role role, String name) {
        return Actor.user(
                new Account("demo-" + role.name().toLowerCase(Locale.ROOT), name, List.of(role), false, true), "");
    }

    /** The demo has no hospital to send to. All reports look delivered, but for the newest. */
    private void pretendDelivery() {
        sql.update("""
        insert into report_delivery (outbox_id, procedure_id, version, protocol, destination, queued_at, settled_at, skipped)
        select -t.id, t.procedure_id, v.number, 'HL7', 'Demo hospital', v.approved_at, v.approved_at, t.id = (select max(id) from report)
        from report t join report_version v on v.report_id = t.id""");
        deliveries.flag();
    }
}
