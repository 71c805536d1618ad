package org.gantryris.web.commands;

import java.util.function.Consumer;
import org.gantryris.common.Page;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientViews;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;

/** The part of a dialog in which a user looks for the exam that something belongs to. */
final class ExamSearch {
    private ExamSearch() {}

    static void offer(
            Form form, String text, PatientViews patients, StepViews steps, Show show, Consumer<StepView> chosen) {
        form.ask("text", "Patient or accession number", "text", text).width(12);
        patients.search(text, Page.first(5)).stream()
                .flatMap(patient -> steps.ofPatient(patient.id(), Page.first(6)).stream())
                .map(exam -> exam.get(0))
                .filter(step -> step.status() != StepStatus.CANCELLED)
                .forEach(step -> form.offer(
                        step.procedure().title() + " · " + step.procedure().accessionNumber(),
                        show.patientOf(step) + " · "
                                + show.word(step.procedure().status()) + " " + show.when(step.start()),
                        () -> chosen.accept(step)));
        form.say(
                form.getChoices().isEmpty() && !text.isEmpty()
                        ? "No exam fits. If it was never ordered, order it first."
                        : "");
    }
}
