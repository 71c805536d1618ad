package org.gantryris.demo;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.math.BigDecimal;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gantryris.clinical.ExamRecord;
import org.gantryris.clinical.ExamRecords;
import org.gantryris.clinical.Protocolling;
import org.gantryris.clinical.Screening;
import org.gantryris.clinical.ScreeningState;
import org.gantryris.clinical.Screenings;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.order.StepView;
import org.gantryris.patient.Allergy;
import org.gantryris.site.ScreeningForm;
import org.gantryris.site.Site;

/** What the demo's staff do before and during an exam. */
@ApplicationScoped
public class DemoPreparation {
    private final Protocolling protocolling;
    private final Screenings screenings;
    private final ExamRecords records;
    private final Clock clock;

    @Inject
    public DemoPreparation(Protocolling protocolling, Screenings screenings, ExamRecords records, Clock clock) {
        this.protocolling = protocolling;
        this.screenings = screenings;
        this.records = records;
        this.clock = clock;
    }

    void protocol(Site site, StepView exam) {
        if (Protocolling.isAwaited(exam, site)) {
            List<String> choices = site.procedure(exam.procedure().code().value())
                    .orElseThrow()
                    .protocolChoices();
            protocolling.accept(
                    exam.procedure().id(),
                    null,
                    choices.stream().skip(exam.id() % 3).findFirst().orElse(""));
        }
    }

    void screen(Site site, StepView exam) {
        long id = exam.procedure().id();
        for (ScreeningState state : screenings.of(exam).value()) {
            ScreeningForm form = state.form();
            if (form.kidneyFunction()) {
                screenings.recordEgfr(
                        id,
                        String.valueOf(55 + id % 40),
                        site.day(clock.instant()).minusDays(7 + id % 20));
            }
            Map<String, Screening.Answer> answers = new HashMap<>();
            form.questions().forEach(question -> answers.put(question, Screening.Answer.NO));
            boolean hasFinding = hasFinding(form, exam.patient().details());
            if (hasFinding) {
                answers.put(form.questions().get(0), Screening.Answer.YES);
            }
            screenings.record(
                    id, form.name(), answers, hasFinding ? "Agreed with the radiologist, with precautions" : "");
        }
    }

    /** The first question of each shipped form asks for what the demo's patients may have on record. */
    private static boolean hasFinding(ScreeningForm form, Details patient) {
        return switch (form.name()) {
            case "mr" -> patient.list(Detail.ALERTS).contains("Pacemaker");
            case "contrast" -> patient.list(Detail.ALLERGIES).contains("Iodinated contrast");
            default -> patient.text(Detail.PREGNANCY).equals("3");
        };
    }

    void record(StepView exam) {
        long id = exam.procedure().id();
        boolean isCt = "CT".equals(exam.modality());
        boolean reacts = id % 9 == 0;
        records.save(
                id,
                null,
                exam.details().text(Detail.CONTRAST).isEmpty()
                        ? new ExamRecord(
                                true,
                                "",
                                null,
                                "",
                                "",
                                "",
                                null,
                                id % 5 == 0 ? "In pain, and could not keep still" : "")
                        : new ExamRecord(
                                true,
                                isCt ? "Iohexol" : "Gadobutrol",
                                BigDecimal.valueOf(isCt ? 80 : 7),
                                "L" + (4100 + id % 3),
                                "intravenous",
                                reacts ? "Hives" : "",
                                reacts ? Allergy.Severity.MILD : null,
                                ""));
    }
}
