package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gantryris.common.Change;
import org.gantryris.common.Detail;
import org.gantryris.common.PersonNames;
import org.gantryris.dicom.services.mpps.Mpps;
import org.gantryris.order.Priority;
import org.gantryris.order.StepActions;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.performed.Performance;
import org.gantryris.performed.PerformedView;
import org.gantryris.performed.PerformedViews;
import org.gantryris.schedule.Bookings;
import org.gantryris.schedule.Warnings;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;

/** What the desk and the technologist do with one step. */
@ApplicationScoped
public class StepCommands implements Commands {
    private static final List<Detail> EDITABLE = List.of(
            Detail.CONTRAST,
            Detail.PREMEDICATION,
            Detail.PERFORMER,
            Detail.REQUESTING_PHYSICIAN,
            Detail.TRANSPORT,
            Detail.PATIENT_STATE,
            Detail.CONFIDENTIALITY_CODE,
            Detail.CLINICAL_INFORMATION,
            Detail.STEP_COMMENTS,
            Detail.PROCEDURE_COMMENTS);

    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private StepViews views;

    @Inject
    private StepActions actions;

    @Inject
    private Bookings bookings;

    @Inject
    private Warnings warnings;

    @Inject
    private BookingCommands booking;

    @Inject
    private PerformedViews performed;

    @Inject
    private Mpps mpps;

    @Inject
    private CorrectionCommands corrections;

    /** A command that the step's state and the user's permissions allow. */
    public record Action(String command, String label) {}

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "step",
                this::menu,
                "arrive",
                this::arrive,
                "no-show",
                this::noShow,
                "start",
                target -> perform(target, StepStatus.STARTED, ""),
                "complete",
                target -> perform(target, StepStatus.COMPLETED, ""),
                "discontinue",
                target -> withReason(
                        target, "Discontinue", (step, reason) -> perform(target, StepStatus.DISCONTINUED, reason)),
                "unbook",
                target -> withReason(
                        target,
                        "Cancel booking",
                        (step, reason) -> bookings.unbook(step.id(), target.version(), reason)),
                "cancel",
                target -> withReason(
                        target,
                        "Cancel order",
                        (step, reason) -> bookings.cancel(step.procedure().id(), reason)),
                "edit-step",
                this::edit,
                "close-mpps",
                this::closeMpps);
    }

    /** The usual next one first. */
    public List<Action> actions(StepView step) {
        List<String> possible = switch (step.state()) {
            case ORDERED, ON_HOLD -> List.of("book", "cancel");
            case SCHEDULED -> List.of("arrive", "start", "book", "no-show", "unbook", "cancel");
            case ARRIVED -> List.of("start", "complete", "book", "no-show", "unbook", "cancel", "reopen");
            case EXPIRED -> List.of("book", "arrive", "complete", "no-show", "cancel", "reopen");
            case STARTED -> List.of("complete", "discontinue", "reopen");
            case NO_SHOW -> List.of("book", "arrive", "cancel", "reopen");
            case DISCONTINUED -> List.of("book", "start", "cancel", "reopen");
            case COMPLETED -> List.of("reopen");
            case CANCELLED -> List.of();
        };
        return possible.stream()
                .filter(command -> show.may(
                        switch (command) {
                            case "arrive", "no-show" -> "RECEIVE";
                            case "start", "complete", "discontinue" -> "PERFORM";
                            case "reopen" -> step.status().hasBegun() ? "PERFORM" : "RECEIVE";
                            default -> "BOOK";
                        }))
                .map(command -> new Action(
                        command,
                        switch (command) {
                            case "book" -> step.reserved() ? "Move" : "Book";
                            case "reopen" -> CorrectionCommands.takingBack(step) + "…";
                            case "unbook" -> "Cancel booking";
                            case "cancel" -> "Cancel order";
                            default -> command.substring(0, 1).toUpperCase(Locale.ROOT) + command.substring(1);
                        }))
                .toList();
    }

    private Form about(StepView step, String title) {
        return new Form(title, show.person(step.patient()));
    }

    private void menu(Target target) {
        StepView step = views.step(target.id());
        Target fresh = new Target(step.id(), step.version(), "");
        Form form = about(step, step.description())
                .warn(show.alerts(step.patient()))
                .say(String.join(
                        " · ",
                        show.word(step.state()),
                        show.station(step),
                        show.when(step.start()),
                        step.procedure().accessionNumber()));
        actions(step)
                .forEach(action -> form.offer(
                        action.label(),
                        "",
                        () -> Stream.of(this, booking, corrections)
                                .flatMap(bean ->
                                        Stream.ofNullable(bean.commands().get(action.command())))
                                .findFirst()
                                .orElseThrow()
                                .accept(fresh)));
        dialog.open(form.offer(
                "Open exam",
                "",
                () -> Address.go("/exam.xhtml?id=" + step.procedure().id())));
    }

    private void arrive(Target target) {
        StepView step = views.step(target.id());
        Runnable arrive = () -> {
            actions.arrive(step.id(), target.version());
            dialog.done(step.patient().displayName() + " has arrived");
        };
        Form form = about(step, "Arrival for " + step.description())
                .warn(warnings.of(step.id()).value());
        if (step.start() != null && !show.getSite().day(step.start()).equals(show.getToday())) {
            form.warn(List.of("The exam is not planned for today, but for " + show.when(step.start())));
        }
        if (form.getWarnings().isEmpty()) {
            arrive.run();
        } else {
            dialog.open(form.onSubmit("Arrive anyway", arrive));
        }
    }

    private void noShow(Target target) {
        StepView step = views.step(target.id());
        actions.noShow(step.id(), target.version());
        dialog.done(step.patient().displayName() + " is marked as a no-show");
        booking.offerFreed(step);
    }

    private void perform(Target target, StepStatus reached, String reason) {
        actions.perform(target.id(), target.version(), reached, reason);
        dialog.done(
                show.word(reached) + ": " + views.step(target.id()).patient().displayName());
    }

    private void withReason(Target target, String verb, BiConsumer<StepView, String> action) {
        StepView step = views.step(target.id());
        Form form = about(step, verb + ": " + step.description());
        form.ask("reason", "Reason", "text", "").width(12);
        dialog.open(form.onSubmit(verb, () -> {
            action.accept(step, form.value("reason"));
            booking.offerFreed(step);
        }));
    }

    private void edit(Target target) {
        StepView step = views.step(target.id());
        Form form = about(step, "Edit " + step.description());
        DetailInputs.askPriority(form, show, step.procedure().priority());
        DetailInputs inputs = new DetailInputs(
                form, show, EDITABLE, step.procedure().details().with(step.details(), Detail.Owner.STEP));
        dialog.open(form.onSubmit(
                "Save",
                () -> actions.describe(
                        step.id(),
                        step.version(),
                        Change.to(Priority.valueOf(form.value("priority"))),
                        inputs.changes())));
    }

    private void closeMpps(Target target) {
        PerformedView open = performed.get(target.id());
        Form form = new Form(
                        "Close the exam that " + open.station() + " left open",
                        PersonNames.display(open.patientName()) + " · begun " + show.when(open.start()))
                .say("Series and dose that the device sends later are still kept.");
        Stream.of(Performance.Status.COMPLETED, Performance.Status.DISCONTINUED)
                .forEach(status -> form.offer(show.word(status), "", () -> mpps.closeByHand(open.uid(), status)));
        dialog.open(form);
    }
}
