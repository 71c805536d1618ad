package org.gantryris.web.commands;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gantryris.common.Page;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Refusal;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.inbox.MessageLog;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Replay;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientViews;
import org.gantryris.performed.PerformedLinks;
import org.gantryris.performed.PerformedView;
import org.gantryris.performed.PerformedViews;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Comparison;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;
import org.gantryris.web.pages.CaseIdentities;

/** Resolving what Gantry would not decide by itself. */
@ApplicationScoped
public class ExceptionCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private ExceptionCases cases;

    @Inject
    private PerformedViews performedViews;

    @Inject
    private PerformedLinks links;

    @Inject
    private PatientViews patients;

    @Inject
    private StepViews steps;

    @Inject
    private Replay replay;

    @Inject
    private MessageLog messages;

    @Inject
    private CaseIdentities identities;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "dismiss",
                this::dismiss,
                "images-corrected",
                this::confirmCorrected,
                "decide",
                this::decide,
                "open-exam",
                target -> Address.go("/exam.xhtml?id=" + target.id()),
                "link-report",
                this::linkReport,
                "link",
                target -> {
                    PerformedView exam = performedViews.get(target.id());
                    boolean known =
                            !patients.search(exam.patientId(), Page.first(1)).isEmpty();
                    findStep(exam, known ? exam.patientId() : PersonNames.part(exam.patientName(), 0));
                });
    }

    private void dismiss(Target target) {
        Form form = new Form("Dismiss the exception", cases.get(target.id()).reason());
        form.ask("reason", "Reason", "text", "").width(12);
        dialog.open(form.onSubmit("Dismiss", () -> {
            cases.dismiss(target.id(), form.value("reason"));
            replay.resume();
        }));
    }

    private void decide(Target target) {
        ExceptionCase held = cases.get(target.id());
        MessageLog.Entry message = messages.get(held.subjectId());
        String what = held.kind() == ExceptionCase.Kind.HELD_ORDER ? "order" : "message";
        Form form = new Form("Is this the same person?", message.type() + " from " + message.sender())
                .warn(List.of(held.reason()))
                .say("If not, dismiss the exception and have the " + what + " sent again under the right ID.")
                .offer(
                        "Yes, and the record is right",
                        "Take the " + what + "; name, birth date and sex stay",
                        () -> apply(held.subjectId(), Replay.Trusted.RECORD))
                .offer(
                        "Yes, and the " + what + " is right",
                        "Take the " + what + ", with its name, birth date and sex",
                        () -> apply(held.subjectId(), Replay.Trusted.MESSAGE));
        dialog.open(form.aside("Try it again as it is", () -> apply(held.subjectId(), Replay.Trusted.NEITHER)));
    }

    void apply(long messageId, Replay.Trusted whose) {
        Outcome outcome = replay.applyAgain(messageId, whose);
        if (!outcome.kind().isTaken()) {
            throw Refusal.conflict("message-not-applied", "Still not applied: %s", outcome.reason());
        }
        dialog.done(outcome.kind() == Outcome.Kind.APPLIED ? "The message is applied" : outcome.reason());
    }

    void findStep(PerformedView exam, String text) {
        Form form = new Form(
                "Link the exam to its step",
                "%s named %s, ID %s · %s"
                        .formatted(
                                exam.station(),
                                PersonNames.display(exam.patientName()),
                                exam.patientId(),
                                show.when(exam.start())));
        form.ask("text", "Patient or accession number", "text", text).width(12);
        patients.search(text, Page.first(5)).stream()
                .flatMap(patient -> steps.ofPatient(patient.id(), Page.first(6)).stream())
                .flatMap(List::stream)
                .filter(step -> step.status() != StepStatus.CANCELLED)
                .forEach(step -> form.offer(
                        step.description() + " · " + step.procedure().accessionNumber(),
                        show.patientOf(step) + " · " + show.word(step.status()) + " " + show.when(step.start()),
                        () -> confirmLink(exam, step)));
        dialog.open(form.say(
                        form.getChoices().isEmpty() && !text.isEmpty()
                                ? "No step fits. If the exam was never ordered, order it first."
                                : "")
                .onSubmit("Search", () -> findStep(exam, form.value("text"))));
    }

    private void confirmLink(PerformedView exam, StepView step) {
        Comparison sides = Comparison.of(
                        identities.byDevice(exam.id()), Comparison.Person.of("The order is for", step.patient()))
                .and("Modality", exam.modality(), requireNonNullElse(step.modality(), ""));
        Form form = new Form("Link the exam to " + step.description() + "?", show.patientOf(step))
                .show(sides)
                .warn(sides.lines().stream()
                        .filter(Comparison.Line::differs)
                        .map(line -> line.what() + " differs")
                        .toList());
        dialog.open(form.onSubmit(sides.differs() ? "Link anyway" : "Link", () -> link(exam, step)));
    }

    private void link(PerformedView exam, StepView step) {
        links.link(exam.id(), step.id(), show.getSite());
        dialog.done("Linked to " + step.procedure().accessionNumber());
        PerformedView linked = performedViews.get(exam.id());
        if (!linked.imageCorrection().isEmpty()) {
            dialog.open(
                    imagesToCorrect(linked)
                            .say(
                                    "Gantry cannot change images. They are listed under Exceptions until somebody marks them as corrected."));
        }
    }

    private static Form imagesToCorrect(PerformedView exam) {
        return new Form("Images to correct in the archive", exam.imageCorrection())
                .warn(exam.series().stream()
                        .map(series -> "Series %s (%s), %d images"
                                .formatted(
                                        series.description(), series.seriesUid(), series.images() + series.nonImages()))
                        .toList());
    }

    private void confirmCorrected(Target target) {
        dialog.open(imagesToCorrect(performedViews.get(target.id()))
                .onSubmit("They are corrected", () -> links.confirmImagesCorrected(target.id())));
    }

    private void linkReport(Target target) {
        MessageLog.Entry message = messages.get(cases.get(target.id()).subjectId());
        findProcedure(message, List.of(), message.patientId());
    }
    /** A message may hold several reports that match nothing; it is applied once each has its procedure. */
    private void findProcedure(MessageLog.Entry message, List<Long> chosen, String text) {
        Form form = new Form(
                        "Link the report to its procedure",
                        "From %s · %s".formatted(message.sender(), show.when(message.receivedAt())))
                .warn(List.of(message.reason()));
        form.ask("text", "Patient or accession number", "text", text).width(12);
        patients.search(text, Page.first(5)).stream()
                .flatMap(patient -> steps.ofPatient(patient.id(), Page.first(6)).stream())
                .map(procedure -> procedure.get(0))
                .forEach(step -> form.offer(
                        step.procedure().title() + " · " + step.procedure().accessionNumber(),
                        show.patientOf(step) + " · "
                                + show.word(step.procedure().status()) + " " + show.when(step.start()),
                        () -> link(
                                message.id(),
                                Stream.concat(
                                                chosen.stream(),
                                                Stream.of(step.procedure().id()))
                                        .toList(),
                                text)));
        form.offer(
                "Match it again", "If its order has arrived since", () -> apply(message.id(), Replay.Trusted.NEITHER));
        dialog.open(form.onSubmit("Search", () -> findProcedure(message, chosen, form.value("text"))));
    }

    private void link(long messageId, List<Long> chosen, String text) {
        Outcome outcome = replay.link(messageId, chosen);
        switch (outcome.kind()) {
            case APPLIED -> dialog.done("The report is linked");
            case OVERTAKEN -> dialog.done(outcome.reason());
            case HELD -> findProcedure(messages.get(messageId), chosen, text);
            default -> throw Refusal.conflict("message-not-applied", "Still not applied: %s", outcome.reason());
        }
    }
}
