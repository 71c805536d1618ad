package org.gantryris.web.commands;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.clinical.Readiness;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.correction.Reopenings;
import org.gantryris.order.StepActions;
import org.gantryris.order.StepState;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.order.Transition;
import org.gantryris.performed.PerformedViews;
import org.gantryris.schedule.Displacements;
import org.gantryris.schedule.Interval;
import org.gantryris.schedule.Warnings;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;

/** A step's way from arrival to completion. What is out of the ordinary asks first, and the rest can be undone. */
@ApplicationScoped
public class ProgressCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private StepViews views;

    @Inject
    private StepActions actions;

    @Inject
    private Warnings warnings;

    @Inject
    private Displacements displacements;

    @Inject
    private Reopenings reopenings;

    @Inject
    private PerformedViews performed;

    @Inject
    private BookingCommands booking;

    @Inject
    private SeenWarnings seenWarnings;

    @Inject
    private Readiness readiness;

    @Inject
    private ScreeningCommands screening;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "arrive",
                target -> arrive(List.of(seen(target))),
                "arrive-visit",
                this::arriveVisit,
                "no-show",
                target -> noShow(seen(target)),
                "start",
                target -> perform(seen(target), StepStatus.STARTED, "Start"),
                "complete",
                target -> perform(seen(target), StepStatus.COMPLETED, "Complete"));
    }

    private StepView seen(Target target) {
        StepView step = views.step(target.id());
        if (target.version() != null && target.version() != step.version()) {
            throw Refusal.stale("exam");
        }
        return step;
    }

    private List<String> oddities(StepView step) {
        boolean anotherDay =
                step.start() != null && !show.getSite().day(step.start()).equals(show.getToday());
        return Stream.of(
                        anotherDay ? "The exam is not planned for today, but for " + show.when(step.start()) : "",
                        displacements.reason(step))
                .filter(text -> !text.isEmpty())
                .toList();
    }

    /** The patient is here for each exam of that day. */
    private void arriveVisit(Target target) {
        StepView first = seen(target);
        Interval day = Interval.ofDays(
                show.getSite().day(requireNonNull(first.start())),
                1,
                show.getSite().zone());
        arrive(StepView.byProcedure(Stream.concat(
                                Stream.of(first),
                                views.ofPatient(first.patient().id(), day.start(), day.end()).stream()
                                        .filter(step -> step.state() != StepState.NO_SHOW))
                        .toList())
                .stream()
                .map(exam -> exam.get(0))
                .filter(step -> Transition.ARRIVE.leaves(step.state()))
                .toList());
    }

    private void arrive(List<StepView> steps) {
        if (steps.isEmpty()) {
            throw Refusal.stale("exam");
        }
        Form form = new Form(
                        "Arrival for "
                                + steps.stream().map(StepView::description).collect(Collectors.joining(", ")),
                        show.patientOf(steps.get(0)))
                .warn(steps.stream()
                        .flatMap(
                                step -> Stream.concat(warnings.of(step.id()).value().stream(), oddities(step).stream()))
                        .distinct()
                        .toList());
        dialog.askFirst(form, "Arrive", () -> {
            steps.forEach(step -> actions.arrive(step.id(), step.version()));
            seenWarnings.note(form, steps, "arrival");
            done("Arrived", steps);
        });
    }

    private void noShow(StepView step) {
        boolean early = step.start() != null && step.start().isAfter(Instant.now());
        Form form = new Form("No-show: " + step.description(), show.patientOf(step))
                .warn(
                        step.status() == StepStatus.ARRIVED
                                ? List.of("The patient has arrived")
                                : early
                                        ? List.of("The patient is not due until " + show.when(step.start()))
                                        : List.of());
        dialog.askFirst(form, "Mark", () -> {
            actions.noShow(step.id(), step.version());
            done("No-show", List.of(step));
            booking.offerFreed(step);
        });
    }

    private void perform(StepView step, StepStatus reached, String verb) {
        Form form = new Form(verb + " " + step.description(), show.patientOf(step));
        if (step.status() != StepStatus.STARTED) {
            form.warn(warnings.ofHarm(step.id()).value()).warn(oddities(step));
        }
        if (step.status() == StepStatus.SCHEDULED) {
            form.warn(List.of("The patient is not marked as arrived; check who it is"));
        }
        List<String> missing =
                readiness.missing(views.procedure(step.procedure().id())).getOrDefault(step.id(), List.of());
        if (!missing.isEmpty()) {
            screening.offerMissing(form.warn(missing), step);
            form.ask("overrideReason", "Reason to go ahead without", "text", "").width(12);
        }
        dialog.askFirst(form, verb, () -> {
            actions.perform(step.id(), step.version(), reached, "", form.value("overrideReason"));
            seenWarnings.note(form, List.of(step), "the start");
            done(show.word(reached), List.of(step));
        });
    }

    /** Reopening would unlink what a device has reported, which is no matter for one click. */
    private void done(String what, List<StepView> before) {
        StepView first = before.get(0);
        String text = what + ": " + show.patientOf(first);
        boolean hasDeviceReport = first.status().hasBegun()
                && !performed
                        .list(
                                PerformedViews.Filter.ofProcedure(
                                        first.procedure().id()),
                                Page.first(1))
                        .isEmpty();
        if (hasDeviceReport || first.state() == StepState.DISCONTINUED) {
            dialog.done(text);
            return;
        }
        Map<Long, StepView> after = views.byId(before.stream().map(StepView::id).toList());
        dialog.done(text, () -> reopenings.undoAll(before, after, BookingCommands.UNDONE));
    }
}
