package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.gantryris.clinical.Protocolling;
import org.gantryris.common.Detail;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;
import org.jspecify.annotations.Nullable;

/** A radiologist's decisions before an exam, and the desk's answer. A target is a procedure, with its first step's version. */
@ApplicationScoped
public class ProtocolCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private StepViews steps;

    @Inject
    private Protocolling protocolling;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "accept-protocol",
                target -> accept(exam(target), target.version(), target.value()),
                "other-protocol",
                target -> other(exam(target)),
                "ask-back",
                target -> ask(exam(target)),
                "answer-question",
                target -> answer(exam(target)),
                "reject-order",
                target -> reject(exam(target)));
    }

    private StepView exam(Target target) {
        return steps.procedure(target.id()).get(0);
    }

    private Form about(StepView exam, String title) {
        return new Form(title + " " + exam.procedure().title(), show.patientOf(exam));
    }

    private void accept(StepView exam, @Nullable Long version, String protocol) {
        long id = exam.procedure().id();
        protocolling.accept(id, version, protocol);
        String text = "Protocolled: " + exam.procedure().title() + " for " + show.patientOf(exam);
        if (exam.details().text(Detail.PROTOCOL_DECISION).isEmpty()) {
            dialog.done(text, () -> protocolling.takeBack(id));
        } else {
            dialog.done(text);
        }
    }

    private void other(StepView exam) {
        String decided = exam.details().text(Detail.PROTOCOL_DECISION);
        Form form = about(exam, "Protocol for");
        form.ask("reason", "Protocol", "text", decided)
                .width(12)
                .hint(Protocolling.USUAL)
                .suggest(show.getSite()
                        .procedure(exam.procedure().code().value())
                        .map(CatalogueProcedure::protocolChoices)
                        .orElse(List.of()));
        if (!decided.isEmpty()) {
            form.aside(
                    "Take it back", () -> protocolling.takeBack(exam.procedure().id()));
        }
        dialog.open(form.onSubmit("Accept", () -> accept(exam, exam.version(), form.value("reason"))));
    }

    private void ask(StepView exam) {
        Form form = about(exam, "Ask back about")
                .say("The desk finds it under Exceptions, asks the referrer and records the answer.");
        form.ask("reason", "Question", "text", "").width(12);
        dialog.open(form.onSubmit("Ask", () -> protocolling.ask(exam.procedure().id(), form.value("reason"))));
    }

    private void answer(StepView exam) {
        Form form = about(exam, "Answer about")
                .warn(List.copyOf(protocolling.questions(List.of(exam)).values()))
                .say("Referrer: " + show.referrer(exam));
        form.ask("reason", "Answer", "text", "").width(12);
        dialog.open(
                form.onSubmit("Save", () -> protocolling.answer(exam.procedure().id(), form.value("reason"))));
    }

    private void reject(StepView exam) {
        dialog.open(CorrectionCommands.withReason(
                about(exam, "Reject")
                        .say(
                                "The order is cancelled for good. The hospital hears of it, and the desk is asked to tell the referrer."),
                "Reject",
                reason -> {
                    protocolling.reject(exam.procedure().id(), reason);
                    dialog.done("The order is rejected");
                }));
    }
}
