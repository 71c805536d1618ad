package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.correction.OrderMoves;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.inbox.Replay;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;

/** Putting right whose an order is: moving it, and undoing a merge. */
@ApplicationScoped
public class OwnerCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private StepViews steps;

    @Inject
    private PatientViews patients;

    @Inject
    private OrderMoves moves;

    @Inject
    private ExceptionCases cases;

    @Inject
    private Replay replay;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "move-order",
                target -> findPatient(steps.procedure(target.id()).get(0), ""),
                "unmerge",
                this::unmerge,
                "settle-merge",
                this::settleMerge,
                "assign",
                this::assign,
                "compare",
                this::compare);
    }

    private void findPatient(StepView exam, String text) {
        Form form =
                new Form("Move " + exam.procedure().title() + " to another patient", "Now: " + show.patientOf(exam));
        form.ask("text", "Name, ID or birth date of the right patient", "text", text)
                .width(12);
        if (!text.isEmpty()) {
            patients.search(text, Page.first(10)).stream()
                    .filter(other -> other.id() != exam.patient().id())
                    .forEach(other ->
                            form.offer(other.displayName(), show.identity(other), () -> confirmMove(exam, other)));
            form.say(form.getChoices().isEmpty() ? "No other patient fits." : "");
        }
        dialog.open(form.onSubmit("Search", () -> findPatient(exam, form.value("text"))));
    }

    private void confirmMove(StepView exam, PatientView patient) {
        Form form = new Form("Move " + exam.procedure().title() + "?", "From: " + show.patientOf(exam))
                .warn(List.of("To: " + show.person(patient)))
                .say(
                        "The whole order moves, with its bookings and reports, and the hospital and the archives are told. "
                                + "Images keep the name under which they were made. Allergies and weight stay with each patient, so check both.");
        dialog.open(CorrectionCommands.withReason(form, "Move", reason -> {
            moves.move(exam.procedure().id(), patient.id(), reason);
            dialog.done("Moved to " + patient.displayName());
        }));
    }

    private void unmerge(Target target) {
        PatientView survivor = patients.get(target.id());
        PatientView retired = patients.retiredInto(survivor.id()).stream()
                .filter(each -> String.valueOf(each.id()).equals(target.value()))
                .findFirst()
                .orElseThrow(() -> Refusal.stale("patient"));
        Form form = new Form("Undo the merge?", "Stays: " + show.person(survivor))
                .warn(List.of("Returns: " + show.person(retired)))
                .say(
                        "They return with the exams and visits that were theirs. What was added since becomes an exception, for you to assign.");
        dialog.open(CorrectionCommands.withReason(form, "Undo merge", reason -> {
            moves.unmerge(survivor.id(), retired.identifier().toString(), reason);
            replay.resume();
            dialog.done(retired.displayName() + " is a patient of their own again");
        }));
    }

    private void settleMerge(Target target) {
        ExceptionCase open = cases.get(target.id());
        PatientView survivor = patients.get(open.subjectId());
        Form confirmation = CorrectionCommands.withReason(
                new Form("Confirm the merge", show.person(survivor)), "Confirm", reason -> {
                    cases.dismiss(open.id(), reason);
                    replay.resume();
                });
        Form form = new Form("Are they one person?", show.person(survivor))
                .warn(List.of(open.reason()))
                .offer(
                        "Yes, the merge is right",
                        "What was held goes to this patient",
                        () -> dialog.open(confirmation));
        if (show.may("MERGE")) {
            form.offer(
                    "No, undo the merge",
                    "What was held goes to the patient who returns",
                    () -> unmerge(new Target(survivor.id(), null, String.valueOf(open.subjectId()))));
        }
        dialog.open(form);
    }

    private void assign(Target target) {
        ExceptionCase open = cases.get(target.id());
        StepView exam = steps.procedure(open.subjectId()).get(0);
        Form form = new Form("Whose is " + exam.procedure().title() + "?", open.reason())
                .say(show.may("MERGE") ? "" : "If it is the other patient's, a scheduler has to move it.");
        for (long id :
                show.may("MERGE") ? open.patients() : List.of(exam.patient().id())) {
            PatientView patient = patients.get(id);
            form.offer(patient.displayName(), show.identity(patient), () -> {
                if (patient.id() == exam.patient().id()) {
                    cases.dismiss(open.id(), "It stays with " + patient.identifier());
                } else {
                    confirmMove(exam, patient);
                }
            });
        }
        dialog.open(form);
    }

    private void compare(Target target) {
        ExceptionCase open = cases.get(target.id());
        Form form =
                new Form("Check both records", open.reason()).say("Edit what is wrong, then dismiss the exception.");
        open.patients().stream()
                .map(patients::get)
                .distinct()
                .forEach(patient -> form.offer(
                        patient.displayName(),
                        show.identity(patient),
                        () -> Address.go("/patient.xhtml?id=" + patient.id())));
        dialog.open(form);
    }
}
