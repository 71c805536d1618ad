package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.gantryris.clinical.ExamTemplates;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.Selection;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.report.CriticalResults;
import org.gantryris.report.Draft;
import org.gantryris.report.Drafts;
import org.gantryris.report.Findings;
import org.gantryris.report.ReadingClaims;
import org.gantryris.report.ReportTexts;
import org.gantryris.report.ReportVersion;
import org.gantryris.report.ReportViews;
import org.gantryris.report.Signing;
import org.gantryris.site.ReportTemplate;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;

/** Signing, handing on and discarding the draft in the editor. A target is a procedure. */
@ApplicationScoped
public class ReportCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private Address address;

    @Inject
    private DraftEditor editor;

    @Inject
    private Drafts drafts;

    @Inject
    private ReportViews views;

    @Inject
    private ReadingClaims claims;

    @Inject
    private ExamTemplates templates;

    @Inject
    private StepViews steps;

    @Inject
    private CriticalResults critical;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "sign-report",
                target -> sign(exam(target), Findings.Status.valueOf(target.value())),
                "submit-report",
                target -> submit(exam(target)),
                "add-addendum",
                target -> addAddendum(exam(target)),
                "discard-draft",
                target -> discard(exam(target)),
                "take-over",
                target -> takeOver(exam(target)),
                "leave-exam",
                target -> {
                    claims.release(target.id());
                    Address.go("/reading.xhtml?modality=" + address.encode(address.text("modality")));
                });
    }

    private StepView exam(Target target) {
        return steps.procedure(target.id()).get(0);
    }

    private Form about(StepView exam, String verb) {
        return new Form(verb + " of " + exam.procedure().title(), show.patientOf(exam));
    }

    private static List<String> otherSide(String text, StepView exam) {
        return ReportTexts.namesOtherSide(text, exam.procedure().side())
                ? List.of("The text names the other side, and the order is for "
                        + exam.procedure().title())
                : List.of();
    }

    /** For a text that is more than its template. */
    private Form aboutText(StepView exam, String verb) {
        ReportTexts.requireWritten(
                editor.getText(),
                templates.of(exam.procedure().id()).value().stream()
                        .map(ReportTemplate::text)
                        .toList());
        return about(exam, verb).warn(otherSide(editor.getText(), exam));
    }

    /** In the draft, or by a version that nobody has been told of yet. */
    private boolean isFlagged(StepView exam) {
        long id = exam.procedure().id();
        return views.draft(id).filter(Draft::critical).isPresent()
                || (views.standing(id).isPresent() && critical.isOpen(id));
    }

    private void sign(StepView exam, Findings.Status status) {
        boolean approve = status == Findings.Status.APPROVED;
        long revision = editor.revisionOnScreen();
        Form form = aboutText(exam, approve ? "Approve the report" : "Release a preliminary report")
                .say("It goes out to the hospital and the archives, and can only be followed by a new version.");
        SigningInputs inputs =
                new SigningInputs(form, show, exam.procedure().status() == ProcedureStatus.REPORTED, isFlagged(exam));
        offer(
                form,
                exam,
                approve ? "Approve" : "Release",
                approve ? "The report is approved" : "The preliminary report is released",
                () -> drafts.sign(exam.procedure().id(), revision, status, inputs.read()));
    }

    private void submit(StepView exam) {
        long revision = editor.revisionOnScreen();
        Form form = aboutText(exam, "Ask for a co-signature on the report")
                .say("Nothing is sent until a radiologist approves it. A critical result is listed at once.");
        SigningInputs inputs = new SigningInputs(form, show, false, isFlagged(exam));
        offer(
                form,
                exam,
                "Submit",
                "The report waits for its co-signature",
                () -> drafts.submit(exam.procedure().id(), revision, inputs.read()));
    }

    private void offer(Form form, StepView exam, String verb, String outcome, Runnable signature) {
        String label = form.getWarnings().isEmpty() ? verb : verb + " anyway";
        long id = exam.procedure().id();
        int seen = views.versions(id).size();
        Runnable sign = () -> {
            steps.requireSamePatient(exam);
            if (views.versions(id).size() != seen) {
                throw Refusal.conflict(
                        "newer-version",
                        "Another version of the report has come in the meantime, so nothing was signed; close this and read it first");
            }
            editor.requireOwn();
            signature.run();
            editor.load();
            dialog.done(outcome);
        };
        dialog.open(form.onSubmit(label, sign).aside(label + " and next", () -> {
            sign.run();
            // Whoever has flagged a result has a call to make first.
            if (!form.isChecked("critical")) {
                goToNext(exam);
            }
        }));
    }

    private void goToNext(StepView signed) {
        String rest = "modality=" + address.encode(address.text("modality")) + "&signed="
                + signed.procedure().id();
        boolean mayApprove = show.may("APPROVE");
        Address.go(views.toReadBy(Selection.of(address.textOrNull("modality")), Page.first(Address.PAGE_SIZE)).stream()
                .filter(reading ->
                        reading.holder().isEmpty() && (mayApprove || !(reading.submitted() || reading.preliminary())))
                .map(reading -> reading.steps().get(0).procedure().id())
                .filter(id -> id != signed.procedure().id())
                .findFirst()
                .map(id -> "/report.xhtml?id=" + id + "&" + rest)
                .orElse("/reading.xhtml?" + rest));
    }

    private void addAddendum(StepView exam) {
        long id = exam.procedure().id();
        Integer seen = views.newest(id).map(ReportVersion::number).orElse(null);
        Form form = about(exam, "Addendum to the report")
                .say("The approved words stay, and these follow them. It goes out as a new version.");
        form.ask("text", "Addendum", "lines", "");
        SigningInputs inputs = new SigningInputs(form, show, false, isFlagged(exam));
        dialog.open(form.onSubmit("Approve", () -> {
            Signing signing = inputs.read();
            dialog.askFirst(
                    about(exam, "Approve the addendum to the report")
                            .warn(otherSide(form.value("text"), exam))
                            .aside("Back", () -> dialog.open(form)),
                    "Approve",
                    () -> {
                        steps.requireSamePatient(exam);
                        drafts.addAddendum(id, seen, form.value("text"), signing);
                        editor.load();
                        dialog.done("The addendum is approved");
                    });
        }));
    }

    private void discard(StepView exam) {
        dialog.open(about(exam, "Discard the draft").onSubmit("Discard", () -> {
            drafts.discard(exam.procedure().id(), editor.revisionOnScreen());
            editor.load();
        }));
    }

    private void takeOver(StepView exam) {
        long id = exam.procedure().id();
        String holder = claims.holder(id);
        dialog.askFirst(
                about(exam, "Take over the report")
                        .warn(
                                claims.isAnothers(id)
                                        ? List.of(
                                                holder
                                                        + " is reading it. Their draft becomes yours, and they can no longer save.")
                                        : List.of()),
                "Take over",
                () -> {
                    claims.takeOver(id);
                    editor.load();
                });
    }
}
