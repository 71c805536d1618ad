package org.gantryris.web.commands;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.gantryris.common.Refusal;
import org.gantryris.dose.Amounts;
import org.gantryris.dose.DoseIntake;
import org.gantryris.dose.DoseLinks;
import org.gantryris.dose.DoseReport;
import org.gantryris.dose.DoseReviews;
import org.gantryris.dose.DoseViews;
import org.gantryris.dose.StudyDose;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientViews;
import org.gantryris.site.DoseQuantity;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Comparison;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;
import org.gantryris.web.pages.CaseIdentities;
import org.jspecify.annotations.Nullable;

/** Typing, linking and reviewing a dose. */
@ApplicationScoped
public class DoseCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private DoseViews doses;

    @Inject
    private DoseIntake intake;

    @Inject
    private DoseLinks links;

    @Inject
    private DoseReviews reviews;

    @Inject
    private StepViews steps;

    @Inject
    private PatientViews patients;

    @Inject
    private CaseIdentities identities;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "type-dose",
                target -> type(steps.procedure(target.id()).get(0)),
                "link-dose",
                target -> link(doses.report(target.id())),
                "unlink-dose",
                target -> unlink(doses.report(target.id())),
                "read-dose",
                target -> readAgain(target.id()),
                "review-dose",
                target -> review(withAlert(target.value())),
                "reopen-dose",
                target -> takeBack(withAlert(target.value())));
    }

    private void type(StepView exam) {
        long id = exam.procedure().id();
        Amounts before = doses.ofExam(id).stream()
                .filter(dose -> dose.source() == StudyDose.Source.TYPED)
                .map(StudyDose::amounts)
                .findFirst()
                .orElse(Amounts.NONE);
        Form form = new Form("Dose of " + exam.procedure().title(), show.patientOf(exam))
                .say(
                        "Mind the units, and leave empty what the device does not show. 1 Gy·cm² is 10 dGy·cm², or 100 µGy·m².");
        DoseQuantity.compared()
                .forEach(quantity -> form.ask(quantity.key(), quantity.heading(), "text", before.get(quantity)));
        dialog.open(form.onSubmit("Save", () -> {
            Amounts typed = Amounts.NONE;
            for (DoseQuantity quantity : DoseQuantity.compared()) {
                typed = typed.with(quantity, number(form, quantity.key()));
            }
            intake.type(id, typed);
            dialog.done("Dose saved: " + show.patientOf(exam), () -> intake.type(id, before));
        }));
    }

    /** "1,234" is a thousand times more in some countries than in others. */
    private static @Nullable BigDecimal number(Form form, String name) {
        String typed = form.value(name);
        if (!typed.matches("(\\d{1,8}([.,]\\d{1,6})?)?") || typed.matches("[1-9]\\d{0,2},\\d{3}")) {
            throw new Refusal(Refusal.Reason.INVALID, name, "invalid-number", "Give a number, such as 1250 or 0.35");
        }
        return typed.isEmpty() ? null : new BigDecimal(typed.replace(',', '.'));
    }

    private void link(DoseReport report) {
        findExam(report, report.reading().patient().id().value());
    }

    private void findExam(DoseReport report, String text) {
        Form form = new Form(
                "Link the dose to its exam",
                "The report names " + report.reading().label());
        ExamSearch.offer(form, text, patients, steps, show, step -> confirm(report, step));
        dialog.open(form.onSubmit("Search", () -> findExam(report, form.value("text"))));
    }

    private void confirm(DoseReport report, StepView exam) {
        Comparison sides = Comparison.of(
                identities.byDoseReport(report), Comparison.Person.of("The order is for", exam.patient()));
        dialog.open(new Form("Link the dose to " + exam.procedure().title() + "?", show.patientOf(exam))
                .show(sides)
                .onSubmit(sides.differs() ? "Link anyway" : "Link", () -> {
                    links.link(report.id(), exam.procedure().id());
                    dialog.done(
                            "Linked to " + exam.procedure().accessionNumber(),
                            () -> links.unlink(report.id(), BookingCommands.UNDONE));
                }));
    }

    private void unlink(DoseReport report) {
        dialog.open(CorrectionCommands.withReason(
                new Form(
                                "Is this dose another exam's?",
                                "The report names " + report.reading().label())
                        .say("It is kept, on the Dose page, and can be linked from there."),
                "Unlink",
                reason -> links.unlink(report.id(), reason)));
    }

    private void readAgain(long reportId) {
        intake.readAgain(reportId);
        String unread = doses.report(reportId).reading().unread();
        dialog.done(unread.isEmpty() ? "The report is read" : "It is still unread: " + unread);
    }

    private StudyDose withAlert(String studyUid) {
        return doses.ofStudy(studyUid).stream()
                .filter(dose -> !dose.alert().isEmpty())
                .max(Comparator.comparing(StudyDose::needsReview))
                .orElseThrow(() -> Refusal.unknown("unknown-dose-alert", "dose alert for this study"));
    }

    private String whose(StudyDose dose) {
        return dose.exam() == null ? requireNonNull(dose.named()).reading().label() : show.patientOf(dose.exam());
    }

    private void review(StudyDose dose) {
        Form form = new Form("Review the dose", whose(dose)).warn(List.of(dose.alert()));
        form.ask("note", "Cause, and what is done about it", "lines", "");
        dialog.open(form.onSubmit("Record", () -> {
            reviews.record(dose.studyUid(), dose.alert(), form.value("note"));
            dialog.done("Reviewed: " + whose(dose), () -> reviews.takeBack(dose.studyUid(), BookingCommands.UNDONE));
        }));
    }

    private void takeBack(StudyDose dose) {
        dialog.open(CorrectionCommands.withReason(
                new Form("Take back the review", whose(dose)),
                "Take back",
                reason -> reviews.takeBack(dose.studyUid(), reason)));
    }
}
