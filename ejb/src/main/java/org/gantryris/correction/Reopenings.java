package org.gantryris.correction;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.archive.ArchivedStudies;
import org.gantryris.common.Refusal;
import org.gantryris.common.ValueChange;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepState;
import org.gantryris.order.StepView;
import org.gantryris.order.Transition;
import org.gantryris.performed.PerformedLinks;
import org.gantryris.report.ReportViews;
import org.gantryris.report.Reports;
import org.gantryris.schedule.Reservations;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;
import org.jspecify.annotations.Nullable;

/** Takes back what was recorded about a step, by a wrong click or a wrong entry on a scanner. */
@ApplicationScoped
@Atomic
public class Reopenings {
    private final SiteStore sites;
    private final Orders orders;
    private final PerformedLinks links;
    private final Reservations reservations;
    private final Reports reports;
    private final ReportViews reportViews;
    private final CurrentUser user;
    private final Clock clock;
    private final ArchivedStudies studies;

    @Inject
    public Reopenings(
            SiteStore sites,
            Orders orders,
            PerformedLinks links,
            Reservations reservations,
            Reports reports,
            ReportViews reportViews,
            CurrentUser user,
            Clock clock,
            ArchivedStudies studies) {
        this.sites = sites;
        this.orders = orders;
        this.links = links;
        this.reservations = reservations;
        this.reports = reports;
        this.reportViews = reportViews;
        this.user = user;
        this.clock = clock;
        this.studies = studies;
    }

    /**
     * Takes back an arrival, start, completion, discontinuation or no-show.
     *
     * @param version of the step as the user saw it, if it matters to them
     */
    @Needs(Permission.RECEIVE)
    public void reopen(long stepId, @Nullable Long version, String typedReason) {
        String reason = Refusal.reasonForCorrection(typedReason);
        links.lockLinkedTo(stepId);
        ScheduledStep step = orders.step(stepId);
        step.requireUnchanged(version);
        step.require(Transition.REOPEN);
        if (step.status().hasBegun()) {
            user.require(Permission.PERFORM);
        }
        if (reportViews.standing(step.procedure().id()).isPresent()) {
            throw reportStands(step);
        }
        List<ValueChange> unlinked = !step.status().hasBegun()
                ? List.of()
                : links.lockLinkedTo(stepId).stream()
                        .map(performedId -> links.unlink(performedId, step, reason))
                        .toList();
        // A no-show took the later steps with it.
        List<ScheduledStep> reopened = step.state() == StepState.NO_SHOW
                ? step.withLater()
                        .filter(each -> each.state() == StepState.NO_SHOW)
                        .toList()
                : List.of(step);
        ZoneId zone = sites.current().zone();
        reopened.forEach(each -> each.reopen(clock.instant(), zone));
        record(Event.REOPENED, reopened, reason, unlinked);
    }

    /** As {@link #undo}, for all of the steps or none. They are by key as the click left them. */
    @Needs(Permission.RECEIVE)
    public void undoAll(List<StepView> before, Map<Long, StepView> after, String reason) {
        before.forEach(step -> undo(step, requireNonNull(after.get(step.id())).version(), reason));
    }

    /** Takes back one click: the step is again as far as it was before. */
    @Needs(Permission.RECEIVE)
    public void undo(StepView before, long version, String reason) {
        reopen(before.id(), version, reason);
        ScheduledStep step = orders.step(before.id());
        Instant now = clock.instant();
        if (before.state() == step.state()) {
            return;
        }
        switch (before.state()) {
            case ARRIVED -> step.arrive(requireNonNullElse(before.arrivedAt(), now));
            case NO_SHOW -> step.noShow(now);
            case STARTED ->
                step.perform(
                        Transition.PERFORM, StepState.STARTED, requireNonNullElse(before.startedAt(), now), null, now);
            default -> {
                return;
            }
        }
        orders.record(Event.valueOf(before.state().name()), step.procedure(), reason);
    }

    /** "Wrong patient": the performed step, with its series and dose, becomes an exception, and its steps go back to where they were without it. */
    @Needs(Permission.PERFORM)
    public void unlink(long performedId, String typedReason) {
        String reason = Refusal.reasonForCorrection(typedReason);
        PerformedLinks.Linked linked = links.lockWithSteps(performedId);
        if (linked.steps().isEmpty()) {
            throw Refusal.conflict("not-linked", "The performed step is linked to no step");
        }
        Site site = sites.current();
        for (ScheduledStep step : linked.steps()) {
            if (reports.standsOn(step.procedure().id(), linked.receivedAt())) {
                throw reportStands(step);
            }
            ValueChange unlinked = links.unlink(performedId, step, reason);
            // What was appended to a reported exam goes without touching the exam.
            Event event = step.procedure().isReported() ? Event.UNLINKED : links.fallBack(step, site);
            record(event, List.of(step), reason, List.of(unlinked));
        }
    }

    /** "Wrong patient" for a study that an archive was asked about. */
    @Needs(Permission.PERFORM)
    public void unlinkStudy(long studyId, String typedReason) {
        String reason = Refusal.reasonForCorrection(typedReason);
        ArchivedStudies.Unlinked unlinked = studies.unlink(studyId, reason);
        if (unlinked.steps().isEmpty()) {
            orders.record(Event.UNLINKED, unlinked.procedure(), reason, unlinked.change());
            return;
        }
        if (reportViews.standing(unlinked.procedure().id()).isPresent()) {
            throw reportStands(unlinked.steps().get(0));
        }
        unlinked.steps()
                .forEach(step -> step.reopen(clock.instant(), sites.current().zone()));
        record(Event.REOPENED, unlinked.steps(), reason, List.of(unlinked.change()));
    }

    private void record(Event event, List<ScheduledStep> steps, String reason, List<ValueChange> unlinked) {
        if (!unlinked.isEmpty()) {
            reports.questionDraft(steps.get(0).procedure().id());
        }
        List<ValueChange> changes = new ArrayList<>(unlinked);
        for (ScheduledStep step : steps) {
            if (!reservations.regain(step)) {
                changes.add(ValueChange.of("slot", "held", "taken by another booking"));
            }
        }
        orders.record(event, steps.get(0).procedure(), reason, changes.toArray(ValueChange[]::new));
    }

    private static Refusal reportStands(ScheduledStep step) {
        return Refusal.conflict(
                "report-stands",
                "%s has a report; a radiologist must withdraw it first",
                step.procedure().accessionNumber());
    }
}
