package org.gantryris.web.pages;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.List;
import org.gantryris.common.Page;
import org.gantryris.dose.DoseEvent;
import org.gantryris.dose.DoseViews;
import org.gantryris.dose.StudyDose;
import org.gantryris.order.StepView;
import org.gantryris.site.Modalities;
import org.gantryris.web.faces.Show;

/** Dose as the pages of an exam or a patient show it. Each is read once a request. */
@Named
@RequestScoped
public class DoseCards {
    @Inject
    private DoseViews doses;

    @Inject
    private Show show;

    private static final int MOST_EVENTS = 200;

    private final Once once = new Once();

    public List<StudyDose> ofExam(long procedureId) {
        return once.read("exam " + procedureId, () -> doses.ofExam(procedureId));
    }

    public List<StudyDose> ofPatient(long patientId) {
        return once.read(
                "patient",
                () -> doses.list(
                        new DoseViews.Filter(null, null, patientId, false, false), Page.first(Page.MAX_LIMIT)));
    }

    public String inWords(long procedureId) {
        return once.read("words", () -> doses.inWords(procedureId).value());
    }

    public List<DoseEvent> events(StudyDose dose) {
        return once.read(
                "events " + dose.id(),
                () -> doses.events(dose).value().stream().limit(MOST_EVENTS).toList());
    }

    public boolean expectsDose(List<StepView> exam) {
        return exam.stream()
                .anyMatch(step ->
                        step.status().hasBegun() && Modalities.isIonising(requireNonNullElse(step.modality(), "")));
    }

    public boolean isTypable(List<StepView> exam) {
        return exam.stream().anyMatch(step -> step.status().hasBegun())
                && ofExam(exam.get(0).procedure().id()).stream()
                        .allMatch(dose -> dose.source() != StudyDose.Source.REPORT
                                || dose.amounts().isEmpty());
    }

    public String source(StudyDose dose) {
        String source = switch (dose.source()) {
            case REPORT -> "From the device's dose report";
            case TYPED -> "Typed in";
            case MPPS -> "From MPPS";
        };
        return source
                + (dose.events() == null ? "" : ", " + dose.events() + (dose.events() == 1 ? " event" : " events"))
                + (dose.station().isEmpty() ? "" : " · " + show.getSite().stationName(dose.station()));
    }

    public long getToReview() {
        return once.read("to review", doses::countToReview);
    }
}
