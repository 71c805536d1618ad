package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.Map;
import java.util.function.Consumer;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.report.Drafts;
import org.gantryris.report.Findings;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;

/** Signing and discarding the draft in the editor. */
@ApplicationScoped
public class ReportCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private DraftEditor editor;

    @Inject
    private Drafts drafts;

    @Inject
    private StepViews steps;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of("sign-report", this::sign, "discard-draft", this::discard);
    }

    private Form about(Target target, String verb) {
        StepView step = steps.procedure(target.id()).get(0);
        return new Form(verb + " of " + step.procedure().title(), show.person(step.patient()));
    }

    private void sign(Target target) {
        boolean approve = target.value().equals(Findings.Status.APPROVED.name());
        long revision = editor.revisionOnScreen();
        dialog.open(about(target, approve ? "Approve the report" : "Release a preliminary report")
                .say("It goes out to the hospital and the archives, and can only be followed by a new version.")
                .onSubmit(approve ? "Approve" : "Release", () -> {
                    drafts.sign(
                            target.id(), revision, approve ? Findings.Status.APPROVED : Findings.Status.PRELIMINARY);
                    editor.load();
                    dialog.done(approve ? "The report is approved" : "The preliminary report is released");
                }));
    }

    private void discard(Target target) {
        dialog.open(about(target, "Discard the draft").onSubmit("Discard", () -> {
            drafts.discard(target.id(), editor.revisionOnScreen());
            editor.load();
        }));
    }
}
