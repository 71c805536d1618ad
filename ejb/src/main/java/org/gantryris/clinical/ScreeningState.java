package org.gantryris.clinical;

import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.common.Detail;
import org.gantryris.order.StepView;
import org.gantryris.patient.Observation;
import org.gantryris.patient.PatientView;
import org.gantryris.site.ScreeningForm;
import org.gantryris.site.Site;
import org.gantryris.site.SiteSettings;
import org.jspecify.annotations.Nullable;

/**
 * How far one required screening of an exam is.
 *
 * @param latest the patient's newest answers, if they still hold
 * @param obstacle empty once it is cleared
 */
public record ScreeningState(ScreeningForm form, @Nullable Screening latest, String obstacle) {
    /** Not "<15", which may be anything, but ">90". The first number counts, since a unit has digits too. */
    private static final Pattern EGFR = Pattern.compile("\\s*(<)?[>=≥ ]*(\\d{1,3}([.,]\\d+)?)\\b.*", Pattern.DOTALL);

    static ScreeningState of(ScreeningForm form, @Nullable Screening newest, StepView step, Site site, Instant now) {
        if (newest == null || !newest.holds(form, now)) {
            return new ScreeningState(form, null, newest == null ? "not done" : "out of date");
        }
        boolean ofThisVisit = newest.procedureId() == step.procedure().id()
                || site.day(newest.recordedAt()).equals(site.day(now));
        if (!ofThisVisit) {
            return new ScreeningState(form, newest, "to confirm");
        }
        if (!newest.findings().isEmpty() && newest.clearance().isEmpty()) {
            return new ScreeningState(form, newest, "has findings");
        }
        Optional<Observation> egfr = egfr(step.patient());
        // A clearance covers only what was known when it was given.
        boolean waived = !newest.clearance().isEmpty()
                && newest.egfr().equals(egfr.map(Observation::value).orElse(""));
        return new ScreeningState(
                form,
                newest,
                !form.kidneyFunction() || waived
                        ? ""
                        : kidneyObstacle(egfr.orElse(null), site.settings().kidney(), now));
    }

    public static Optional<Observation> egfr(PatientView patient) {
        return patient.observations().stream()
                .filter(seen -> seen.kind() == Detail.EGFR)
                .findFirst();
    }

    static String kidneyObstacle(@Nullable Observation egfr, SiteSettings.Kidney limits, Instant now) {
        if (egfr == null) {
            return "no eGFR";
        }
        Matcher value = EGFR.matcher(egfr.value());
        if (!value.matches()
                || value.group(1) != null
                || Double.parseDouble(value.group(2).replace(',', '.')) < limits.minEgfr()) {
            return "eGFR is " + egfr.value();
        }
        return egfr.at() == null || egfr.at().plus(limits.maxAge()).isBefore(now) ? "eGFR is too old" : "";
    }

    public boolean isCleared() {
        return obstacle.isEmpty();
    }
}
