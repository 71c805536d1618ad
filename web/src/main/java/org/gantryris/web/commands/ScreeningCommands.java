package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gantryris.clinical.ExamRecord;
import org.gantryris.clinical.ExamRecords;
import org.gantryris.clinical.Screening;
import org.gantryris.clinical.ScreeningState;
import org.gantryris.clinical.Screenings;
import org.gantryris.common.Detail;
import org.gantryris.common.Refusal;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.Allergy;
import org.gantryris.schedule.Warnings;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Input;
import org.gantryris.web.faces.Show;

/** Screening forms, kidney function, and the technologist's record. A target is a procedure. */
@ApplicationScoped
public class ScreeningCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private StepViews steps;

    @Inject
    private Screenings screenings;

    @Inject
    private ExamRecords records;

    @Inject
    private Warnings warnings;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "screen",
                target -> screen(exam(target), target.value()),
                "record-egfr",
                target -> recordEgfr(exam(target)),
                "withdraw-screening",
                this::withdraw,
                "exam-record",
                target -> record(exam(target)));
    }

    private StepView exam(Target target) {
        return steps.procedure(target.id()).get(0);
    }

    /** Adds a button for each screening that the exam still lacks. */
    void offerMissing(Form form, StepView step) {
        if (show.may("SCREEN")) {
            screenings.of(step).value().stream()
                    .filter(state -> !state.isCleared())
                    .forEach(state -> form.offer(
                            state.form().title() + "…",
                            state.obstacle(),
                            () -> screen(step, state.form().name())));
        }
    }

    private ScreeningState state(StepView step, String name) {
        return screenings.of(step).value().stream()
                .filter(state -> state.form().name().equals(name))
                .findFirst()
                .orElseThrow(
                        () -> Refusal.conflict("screening-not-required", "The exam no longer requires this screening"));
    }

    /** Answers that still hold are filled in, to be confirmed. A clearance is not: it was for another exam or other facts. */
    private void screen(StepView step, String name) {
        ScreeningState state = state(step, name);
        Screening earlier = state.latest();
        List<String> questions = state.form().questions();
        Form form = new Form(state.form().title() + " for " + step.procedure().title(), show.patientOf(step))
                .warn(warnings.ofHarm(step.id()).value());
        for (int n = 0; n < questions.size(); n++) {
            Input answer = form.ask(
                            "answer" + n,
                            questions.get(n),
                            "radio",
                            earlier == null ? null : earlier.answers().get(questions.get(n)))
                    .width(12);
            Stream.of(Screening.Answer.values()).forEach(option -> answer.option(option.name(), show.word(option)));
        }
        if (state.form().kidneyFunction()) {
            askEgfr(form, step);
        }
        if (show.may("CLEAR")) {
            form.ask("clearance", "Why it may go ahead despite a finding", "text", "")
                    .width(12)
                    .hint("Empty unless you clear it");
        }
        if (earlier != null) {
            form.say("These answers were recorded by %s, %s. Go through them with the patient."
                    .formatted(earlier.recordedBy(), show.when(earlier.recordedAt())));
        }
        dialog.open(form.onSubmit(earlier == null ? "Save" : "Confirm", () -> {
            Map<String, Screening.Answer> answers = answers(form, questions);
            steps.requireSamePatient(step);
            if (!form.value("egfr").isEmpty()) {
                screenings.recordEgfr(step.procedure().id(), form.value("egfr"), form.date("measuredOn"));
            }
            screenings.record(step.procedure().id(), name, answers, form.value("clearance"));
            tellOutcome(steps.step(step.id()), name);
        }));
    }

    private static Map<String, Screening.Answer> answers(Form form, List<String> questions) {
        Map<String, Screening.Answer> answers = new HashMap<>();
        for (int n = 0; n < questions.size(); n++) {
            if (form.value("answer" + n).isEmpty()) {
                throw new Refusal(Refusal.Reason.MISSING, "answer" + n, "answer-missing", "Answer this question too");
            }
            answers.put(questions.get(n), Screening.Answer.valueOf(form.value("answer" + n)));
        }
        return answers;
    }

    private void tellOutcome(StepView step, String name) {
        ScreeningState state = state(step, name);
        if (state.isCleared()) {
            dialog.done(state.form().title() + " is cleared");
        } else {
            dialog.open(new Form("Saved, but not cleared", show.patientOf(step))
                    .warn(List.of(state.form().title() + ": " + state.obstacle()))
                    .say("A technologist or a radiologist decides whether the exam may go ahead."));
        }
    }

    private void askEgfr(Form form, StepView step) {
        form.ask("egfr", "New eGFR (mL/min/1.73 m²)", "text", "").hint("On record: " + show.egfr(step.patient()));
        form.ask("measuredOn", "Measured on", "date", show.getToday());
    }

    private void recordEgfr(StepView step) {
        Form form = new Form("Kidney function", show.patientOf(step));
        askEgfr(form, step);
        dialog.open(form.onSubmit("Save", () -> {
            steps.requireSamePatient(step);
            screenings.recordEgfr(step.procedure().id(), form.value("egfr"), form.date("measuredOn"));
        }));
    }

    private void withdraw(Target target) {
        dialog.open(CorrectionCommands.withReason(
                new Form("Withdraw these answers", show.patientOf(exam(target)))
                        .say(
                                "For answers that are another patient's. They stay in the history, and earlier ones count again."),
                "Withdraw",
                reason -> screenings.withdraw(target.id(), Long.parseLong(target.value()), reason)));
    }

    private void record(StepView step) {
        ExamRecords.Stored stored = records.of(step.procedure().id());
        ExamRecord was = stored.content();
        Form form = new Form("Record of " + step.procedure().title(), show.patientOf(step))
                .warn(warnings.ofHarm(step.id()).value());
        form.ask(
                        "identityChecked",
                        "I have checked name and birth date with the patient",
                        "checkbox",
                        was.identityChecked())
                .width(12);
        form.ask("agent", "Contrast agent given", "text", was.agent())
                .width(4)
                .suggest(step.details().list(Detail.CONTRAST));
        form.ask(
                        "volumeMl",
                        "Volume (mL)",
                        "text",
                        was.volumeMl() == null ? null : was.volumeMl().toPlainString())
                .width(2);
        form.ask("lot", "Lot", "text", was.lot()).width(3);
        form.ask("route", "Route", "text", was.route())
                .width(3)
                .suggest(List.of("intravenous", "oral", "rectal", "intra-arterial", "intra-articular", "intrathecal"));
        form.ask("reaction", "Reaction", "text", was.reaction())
                .width(9)
                .hint("Empty if there was none; it becomes an allergy");
        Input severity = form.ask("severity", "Severity", "choice", was.severity())
                .width(3)
                .option("", "");
        Stream.of(Allergy.Severity.values()).forEach(each -> severity.option(each.name(), show.word(each)));
        form.ask("note", "Note for the radiologist", "lines", was.note());
        dialog.open(form.onSubmit("Save", () -> {
            ExamRecord typed = new ExamRecord(
                    form.isChecked("identityChecked"),
                    form.value("agent"),
                    form.decimal("volumeMl"),
                    form.value("lot"),
                    form.value("route"),
                    form.value("reaction"),
                    form.value("severity").isEmpty() ? null : Allergy.Severity.valueOf(form.value("severity")),
                    form.value("note"));
            steps.requireSamePatient(step);
            records.save(step.procedure().id(), stored.version(), typed);
            boolean reactionGone = !was.reaction().isEmpty()
                    && (typed.reaction().isEmpty() || !typed.agent().equals(was.agent()));
            if (reactionGone) {
                dialog.open(new Form("Saved, but the allergy stays", show.patientOf(step))
                        .warn(List.of("The patient's record still has the allergy to " + was.agent()
                                + ". If that is wrong, remove it there."))
                        .onSubmit(
                                "Open the patient",
                                () -> Address.go(
                                        "/patient.xhtml?id=" + step.patient().id())));
            } else {
                dialog.done("The record is saved");
            }
        }));
    }
}
