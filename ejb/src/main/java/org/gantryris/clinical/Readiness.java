package org.gantryris.clinical;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.Refusal;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.history.Happened;
import org.gantryris.order.BeginningByHand;
import org.gantryris.order.Orders;
import org.gantryris.order.Priority;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepState;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Sql;

/** Whether an exam has its screenings and its protocol. A user who starts it without needs a reason; a device is flagged. */
@ApplicationScoped
public class Readiness {
    private final Sql sql;
    private final SiteStore sites;
    private final StepViews views;
    private final Screenings screenings;
    private final Orders orders;
    private final ExceptionCases cases;
    private final CurrentUser user;

    @Inject
    public Readiness(
            Sql sql,
            SiteStore sites,
            StepViews views,
            Screenings screenings,
            Orders orders,
            ExceptionCases cases,
            CurrentUser user) {
        this.sql = sql;
        this.sites = sites;
        this.views = views;
        this.screenings = screenings;
        this.orders = orders;
        this.cases = cases;
        this.user = user;
    }

    /** What each of these steps still lacks, by its key. Those that are ready or have begun are left out. */
    @Needs(Permission.VIEW)
    @AboutNobody
    public Map<Long, List<String>> missing(List<StepView> steps) {
        Set<Long> underWay = steps.stream()
                .filter(step -> isUnderWay(step.state()))
                .map(step -> step.procedure().id())
                .collect(Collectors.toSet());
        return lacks(
                steps.stream()
                        .filter(step -> step.state() != StepState.CANCELLED
                                && !underWay.contains(step.procedure().id()))
                        .toList(),
                sites.current());
    }

    private static boolean isUnderWay(StepState state) {
        return state == StepState.STARTED || state == StepState.COMPLETED;
    }

    private Map<Long, List<String>> lacks(List<StepView> steps, Site site) {
        Map<Long, List<ScreeningState>> states = screenings.states(steps, site);
        Map<Long, List<String>> missing = new HashMap<>();
        for (StepView step : steps) {
            boolean waitsForProtocol =
                    step.procedure().priority() != Priority.STAT && Protocolling.isAwaited(step, site);
            List<String> lacks = Stream.concat(
                            waitsForProtocol ? Stream.of("Protocol: not decided") : Stream.empty(),
                            requireNonNull(states.get(step.id())).stream()
                                    .filter(state -> !state.isCleared())
                                    .map(state -> state.form().title() + ": " + state.obstacle()))
                    .toList();
            if (!lacks.isEmpty()) {
                missing.put(step.id(), lacks);
            }
        }
        return missing;
    }

    void beforeStart(@Observes BeginningByHand beginning) {
        ScheduledStep step = beginning.step();
        List<String> missing = missing(views.procedure(step.procedure().id())).getOrDefault(step.id(), List.of());
        if (missing.isEmpty()) {
            return;
        }
        if (beginning.overrideReason().isBlank()) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT,
                    "overrideReason",
                    "not-ready",
                    "The exam is not ready (%s); see to that, or give a reason to override it",
                    String.join("; ", missing));
        }
        orders.note(
                Event.OVERRIDDEN,
                step.procedure(),
                String.join("; ", missing) + ". " + Refusal.reasonForCorrection(beginning.overrideReason()));
    }

    void afterStart(@Observes Happened happened) {
        Long procedureId = happened.procedureId();
        Site site = sites.lastKnown().orElse(null);
        boolean begins = happened.event() == Event.STARTED || happened.event() == Event.COMPLETED;
        if (!begins
                || procedureId == null
                || site == null
                || user.account().isPresent()
                || site.procedures().stream()
                        .allMatch(known -> known.screening().isEmpty() && !known.protocolling())) {
            return;
        }
        StepView first = views.procedure(procedureId).get(0);
        if (first.procedure().status() != ProcedureStatus.REPORTED && isFirstStart(procedureId)) {
            lacks(List.of(first), site)
                    .values()
                    .forEach(missing -> cases.raise(
                            ExceptionCase.Kind.STARTED_UNPREPARED,
                            procedureId,
                            "%s has begun the exam, although it was not ready (%s); see to that now"
                                    .formatted(happened.actor(), String.join("; ", missing))));
        }
    }

    /** This transaction's own entries are not in the history yet. */
    private boolean isFirstStart(long procedureId) {
        return sql.numbers("""
      select 1 from history where procedure_id = ? and event in ('STARTED', 'COMPLETED')
      and id > (select coalesce(max(id), 0) from history where procedure_id = ? and event in ('REOPENED', 'DISCONTINUED'))""", procedureId, procedureId).isEmpty();
    }
}
