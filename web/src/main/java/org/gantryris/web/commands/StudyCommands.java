package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.gantryris.archive.ArchivedStudies;
import org.gantryris.archive.ArchivedStudy;
import org.gantryris.archive.ImageViews;
import org.gantryris.correction.Reopenings;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientViews;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;

/** Saying whose exam a study in an archive is. */
@ApplicationScoped
public class StudyCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private ImageViews images;

    @Inject
    private ArchivedStudies studies;

    @Inject
    private Reopenings reopenings;

    @Inject
    private PatientViews patients;

    @Inject
    private StepViews steps;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "link-study",
                target -> link(images.study(target.id())),
                "unlink-study",
                target -> unlink(images.study(target.id())));
    }

    private void link(ArchivedStudy study) {
        if (study.procedureId() == null) {
            findExam(study, study.patientId());
        } else {
            Form form = new Form("The study is linked to an exam", study.archive() + " has it under " + study.label());
            form.offer(
                    "Open that exam",
                    "To book or complete it",
                    () -> Address.go("/exam.xhtml?id=" + study.procedureId()));
            form.offer("It is of another exam…", "Unlink it, and choose", () -> unlink(study));
            dialog.open(form);
        }
    }

    private void findExam(ArchivedStudy study, String text) {
        Form form = new Form("Link the study to its exam", study.archive() + " has it under " + study.label());
        ExamSearch.offer(form, text, patients, steps, show, step -> confirm(study, step));
        dialog.open(form.onSubmit("Search", () -> findExam(study, form.value("text"))));
    }

    private void confirm(ArchivedStudy study, StepView step) {
        boolean sameId = study.patientId().equals(step.patient().identifier().value());
        dialog.open(new Form("Link the study to " + step.procedure().title() + "?", show.patientOf(step))
                .warn(
                        sameId
                                ? List.of()
                                : List.of("The images name " + study.label()
                                        + ". Gantry cannot change them: correct them in the archive"))
                .onSubmit("Link", () -> {
                    studies.link(study.id(), step.procedure().id(), show.getSite());
                    dialog.done("Linked to " + step.procedure().accessionNumber());
                }));
    }

    private void unlink(ArchivedStudy study) {
        Form form = new Form("Is this study another exam's?", study.archive() + " has it under " + study.label())
                .say("It becomes an exception, and the steps that only its images showed go back onto the worklist.");
        form.ask("reason", "Reason", "text", "").width(12);
        dialog.open(form.onSubmit("Unlink", () -> {
            reopenings.unlinkStudy(study.id(), form.value("reason"));
            findExam(images.study(study.id()), "");
        }));
    }
}
