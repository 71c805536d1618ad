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
import org.gantryris.web.faces.Absences;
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
    private BookingCommands booking;

    @Inject
    private PerformedViews performed;

    @Inject
    private Mpps mpps;

    @Inject
    private Absences absences;

    @Inject
    private ScreeningCommands screening;

    /** A command that the step's state and the user's permissions allow. */
    public record Action(String command, String label) {}

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "step",
                this::menu,
                "discontinue",
                target -> withReason(
                        target,
                        "Discontinue",
                        (step, reason) -> actions.perform(step.id(), step.version(), StepStatus.DISCONTINUED, reason)),
                "unbook",
                target -> withReason(target, "Cancel booking", this::unbook),
                "cancel",
                target -> withReason(
                        target,
                        "Cancel order",
                        (step, reason) -> bookings.cancel(step.procedure().id(), reason)),
                "edit-step",
                this::edit,
                "close-mpps",
                this::closeMpps,
                "why-not-listed",
                this::explain);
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
        return new Form(title, show.patientOf(step));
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
        actions(step).forEach(action -> form.offer(action.label(), "", () -> dialog.run(action.command(), fresh)));
        if (step.status().isWaiting()) {
            screening.offerMissing(form, step);
        }
        if ((step.arrivedAt() != null || step.status().hasBegun()) && show.may("PERFORM")) {
            form.offer(
                    "Record contrast and notes",
                    "",
                    () -> dialog.run("exam-record", new Target(step.procedure().id(), null, "")));
        }
        if (step.arrivedAt() != null && show.may("REGISTER")) {
            form.offer("Add an exam", "", () -> dialog.run("add-exam", fresh));
        }
        if (step.status().isWaiting() && show.may("WATCH_INTERFACES")) {
            form.offer("Why is it not on the scanner?", "", () -> explain(fresh));
        }
        dialog.open(form.offer(
                "Open exam",
                "",
                () -> Address.go("/exam.xhtml?id=" + step.procedure().id())));
    }

    private void unbook(StepView step, String reason) {
        bookings.unbook(step.id(), step.version(), reason);
        booking.doneWithUndo(List.of(step), after -> "Booking cancelled: " + show.patientOf(step));
    }

    private void explain(Target target) {
        StepView step = views.step(target.id());
        Form form = about(step, "Why is it not on the scanner?");
        List<Form.GridRow> rows = show.getSite().stations().stream()
                .filter(station -> step.modality() == null || station.modality().equals(step.modality()))
                .map(station -> {
                    List<String> reasons = absences.fromLastQuery(station.aeTitle(), step);
                    return new Form.GridRow(
                            station.name(),
                            List.of(new Form.Cell(
                                    List.of(),
                                    reasons.isEmpty()
                                            ? List.of(
                                                    "Its last query finds this exam now; refresh the list on the device")
                                            : reasons)));
                })
                .toList();
        dialog.open(form.show(new Form.Grid(List.of("Why"), rows))
                .say(rows.isEmpty() ? "There is no " + step.modality() + " station." : ""));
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
                        PersonNames.display(open.patientName()) + " · ID " + open.patientId() + " · begun "
                                + show.when(open.start()))
                .say("Series and dose that the device sends later are still kept.");
        Stream.of(Performance.Status.COMPLETED, Performance.Status.DISCONTINUED)
                .forEach(status -> form.offer(show.word(status), "", () -> mpps.closeByHand(open.uid(), status)));
        dialog.open(form);
    }
}
