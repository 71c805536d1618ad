package org.gantryris.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.PersonNames;
import org.gantryris.site.Modalities;
import org.gantryris.site.SafetyWords;
import org.gantryris.site.Site;

/**
 * What in an exam may harm a patient.
 *
 * @param allergiesOfOrder those that only the order knows
 * @param mrFindings the questions that the patient last answered with yes
 */
record Hazards(List<String> modalities, List<String> agents, List<String> allergiesOfOrder, List<String> mrFindings) {
    private static final Pattern NO_ALLERGY = Pattern.compile("(?i)nkd?a|none( known)?|no known( drug)? allerg(y|ies)");

    List<String> all(Details patient, Site site) {
        SafetyWords words = site.settings().safetyWords();
        List<String> warnings = new ArrayList<>();
        if (!patient.text(Detail.DECEASED).isEmpty()) {
            warnings.add("The hospital has reported that the patient has died (" + patient.text(Detail.DECEASED) + ")");
        }
        String pregnancy = patient.text(Detail.PREGNANCY);
        if (pregnancy.matches("[23]") && modalities.stream().anyMatch(Modalities::isIonising)) {
            warnings.add("The patient " + (pregnancy.equals("3") ? "is" : "may be")
                    + " pregnant, and this exam uses ionising radiation");
        }
        if (modalities.contains("MR")) {
            mrFindings.forEach(question -> warnings.add("The last MR screening has Yes to \"" + question + "\""));
            Stream.of(Detail.ALERTS, Detail.SPECIAL_NEEDS)
                    .flatMap(kind -> patient.list(kind).stream())
                    .filter(words::namesImplant)
                    .forEach(implant ->
                            warnings.add("The patient's record says \"" + implant + "\", and this is an MR exam"));
        }
        List<String> allergies = Stream.concat(patient.list(Detail.ALLERGIES).stream(), allergiesOfOrder.stream())
                .distinct()
                .toList();
        for (String agent : agents) {
            // Feeds seldom say which agent it was, and any allergy makes a reaction likelier.
            allergies.stream()
                    .filter(allergy -> !NO_ALLERGY.matcher(allergy).matches())
                    .forEach(allergy -> warnings.add(
                            isAbout(allergy, agent, words)
                                    ? "The patient is allergic to " + allergy + ", and this exam uses " + agent
                                    : "The patient has another allergy (" + allergy + "), and this exam uses "
                                            + agent));
            patient.list(Detail.ALERTS).stream()
                    .filter(words::namesContrastAgent)
                    .forEach(alert ->
                            warnings.add("The patient's record says \"" + alert + "\", and this exam uses " + agent));
        }
        return warnings;
    }

    private static boolean isAbout(String allergy, String agent, SafetyWords words) {
        String folded = PersonNames.fold(allergy);
        return words.namesContrastAgent(allergy)
                || Arrays.stream(PersonNames.fold(agent).split("\\P{L}+"))
                        .anyMatch(word -> word.length() > 4 && folded.contains(word));
    }
}
