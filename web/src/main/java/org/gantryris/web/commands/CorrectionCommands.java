package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.gantryris.common.Change;
import org.gantryris.common.Refusal;
import org.gantryris.correction.CodeChanges;
import org.gantryris.correction.Reopenings;
import org.gantryris.order.Side;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.performed.PerformedView;
import org.gantryris.performed.PerformedViews;
import org.gantryris.report.Reports;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Input;
import org.gantryris.web.faces.Show;

/** Putting right what was recorded about an exam. Each asks why. */
@ApplicationScoped
public class CorrectionCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private StepViews steps;

    @Inject
    private PerformedViews performed;

    @Inject
    private Reopenings reopenings;

    @Inject
    private CodeChanges codes;

    @Inject
    private Reports reports;

    @Inject
    private DraftEditor editor;

    @Inject
    private ExceptionCommands exceptions;

    @Inject
    private BookingCommands booking;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "reopen",
                this::reopen,
                "unlink",
                this::unlink,
                "withdraw-report",
                this::withdraw,
                "change-code",
                this::changeCode);
    }

    static String takingBack(StepView step) {
        return switch (step.state()) {
            case ARRIVED -> "Take back arrival";
            case NO_SHOW -> "Take back no-show";
            case STARTED -> "Take back start";
            case COMPLETED -> "Take back completion";
            case DISCONTINUED -> "Take back discontinuation";
            default -> "Put back on the worklist";
        };
    }

    static Form withReason(Form form, String verb, Consumer<String> correction) {
        form.ask("reason", "Reason", "text", "").width(12);
        return form.onSubmit(verb, () -> correction.accept(form.value("reason")));
    }

    private void reopen(Target target) {
        StepView step = steps.step(target.id());
        Form form = new Form(takingBack(step) + ": " + step.description(), show.patientOf(step));
        if (step.status().hasBegun()) {
            form.say(
                    "The exam counts as not done. What a device has reported on it is unlinked, and becomes an exception.");
        }
        dialog.open(withReason(form, takingBack(step), reason -> {
            reopenings.reopen(step.id(), step.version(), reason);
            StepView reopened = steps.step(step.id());
            dialog.done("%s: %s"
                    .formatted(show.word(reopened.state()), reopened.patient().displayName()));
        }));
    }

    private void unlink(Target target) {
        PerformedView exam = performed.get(target.id());
        String owner = exam.stepIds().stream()
                .limit(1)
                .map(id -> show.person(steps.step(id).patient()))
                .collect(Collectors.joining());
        Form form = new Form("Wrong patient or wrong exam", "Now filed under " + owner)
                .say(
                        "What %s reported at %s is unlinked with its series and dose, and this exam is to be done again. Next, choose the right one."
                                .formatted(show.getSite().stationName(exam.station()), show.time(exam.start())));
        dialog.open(withReason(form, "Unlink", reason -> {
            reopenings.unlink(exam.id(), reason);
            dialog.done("Unlinked; it is an exception until it is linked again");
            exceptions.findStep(exam, "");
        }));
    }

    private void withdraw(Target target) {
        StepView step = steps.procedure(target.id()).get(0);
        Form form = new Form("Withdraw the report of " + step.procedure().title(), show.patientOf(step))
                .say(
                        "The hospital and the archives are told, with your reason. The text stays in the history, and the exam waits to be read again.");
        dialog.open(withReason(form, "Withdraw", reason -> {
            reports.withdraw(target.id(), reason);
            editor.load();
            dialog.done("The report is withdrawn");
        }));
    }

    private void changeCode(Target target) {
        StepView step = steps.procedure(target.id()).get(0);
        StepView.Procedure procedure = step.procedure();
        Form form = new Form("Change " + procedure.title(), show.patientOf(step));
        Input code = form.ask("code", "Procedure", "choice", procedure.code().value())
                .width(8)
                .option(procedure.code().value(), procedure.code().text());
        show.getSite().procedures().stream()
                .filter(other -> !other.code().equals(procedure.code().value()))
                .sorted(Comparator.comparing(CatalogueProcedure::name))
                .forEach(other -> code.option(other.code(), other.name()));
        DetailInputs.askSide(form, show, "side", "Side", procedure.side());
        dialog.open(withReason(form, "Change", reason -> {
            Change<Side> side = Change.to(DetailInputs.side(form, "side"));
            try {
                codes.changeInSlot(procedure.id(), form.value("code"), side, reason);
                dialog.done("Changed to "
                        + steps.procedure(procedure.id()).get(0).procedure().title());
            } catch (Refusal refusal) {
                if (!refusal.code().equals(CodeChanges.LOSES_SLOT)) {
                    throw refusal;
                }
                dialog.open(new Form(form.getTitle() + "?", form.getSubject())
                        .warn(List.of(refusal.getMessage()))
                        .aside("Back", () -> dialog.open(form))
                        .onSubmit("Change anyway", () -> changeAndRebook(step, form.value("code"), side, reason)));
            }
        }));
    }

    private void changeAndRebook(StepView step, String code, Change<Side> side, String reason) {
        long id = step.procedure().id();
        if (show.may("PROTOCOL")) {
            codes.changeAtProtocolling(id, code, side, reason);
        } else {
            codes.change(id, code, side, reason);
        }
        StepView changed = steps.procedure(id).get(0);
        dialog.done("Changed to " + changed.procedure().title() + "; it has lost its slot, so book it again");
        if (show.may("BOOK")) {
            booking.offerSlots(List.of(changed.id()));
        }
    }
}
