package org.gantryris.site;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Questions to a patient before an exam. "No" is the harmless answer to each.
 *
 * @param validDays how long the answers hold
 * @param kidneyFunction whether it also needs a good and fresh eGFR
 */
public record ScreeningForm(
        String name,
        String title,
        List<String> questions,
        int validDays,
        boolean kidneyFunction,
        boolean notForMen,
        int maxAge) {
    public static final String PREGNANCY = "pregnancy";

    /** A start, which no clinician has reviewed. */
    static final List<ScreeningForm> SHIPPED = List.of(
            new ScreeningForm(
                    "mr",
                    "MR safety",
                    List.of(
                            "A pacemaker, defibrillator or heart monitor, now or ever?",
                            "A cochlear implant, nerve stimulator, drug pump or adjustable shunt?",
                            "An aneurysm clip, stent, filter or artificial heart valve?",
                            "Metal in the eye or elsewhere, from an injury or from work?",
                            "Any other implant, or an operation in the last six weeks?",
                            "A medicine patch, glucose sensor or piercing that cannot be removed?",
                            "Pregnant, or possibly so?"),
                    180,
                    false,
                    false,
                    200),
            new ScreeningForm(
                    "contrast",
                    "Contrast safety",
                    List.of(
                            "An earlier reaction to a contrast agent?",
                            "Asthma, or an allergy that needed treatment?",
                            "Kidney disease, kidney surgery or dialysis?",
                            "Diabetes treated with metformin?",
                            "An overactive thyroid, or planned treatment with radioiodine?"),
                    90,
                    true,
                    false,
                    200),
            new ScreeningForm(
                    PREGNANCY,
                    "Pregnancy",
                    List.of("Pregnant, or possibly so?", "Is the last period overdue?"),
                    1,
                    false,
                    true,
                    60));

    /** Whoever's sex or age is unknown is asked. */
    public boolean isFor(@Nullable String sex, @Nullable LocalDate born, LocalDate today) {
        return !(notForMen && "M".equals(sex)) && (born == null || ChronoUnit.YEARS.between(born, today) <= maxAge);
    }

    /** In the site file's keys. */
    public Map<String, Object> asEntry() {
        return Map.of(
                "name",
                name,
                "title",
                title,
                "questions",
                questions,
                "validDays",
                validDays,
                "kidneyFunction",
                kidneyFunction,
                "notForMen",
                notForMen,
                "maxAge",
                maxAge);
    }
}
