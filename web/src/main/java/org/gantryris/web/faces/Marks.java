package org.gantryris.web.faces;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.PersonNames;
import org.gantryris.patient.Allergy;
import org.gantryris.patient.Observation;
import org.gantryris.patient.PatientView;

/** The short marks beside a patient's name. Each has a word and a letter of its own, so that none rests on its colour. */
@Named
@RequestScoped
public class Marks {
    @Inject
    private Show show;

    public enum Kind {
        DECEASED("Deceased", "†"),
        SEVERE("Severe allergy", "A!"),
        ALLERGY("Allergy", "A"),
        PREGNANT("Pregnancy", "P"),
        IMPLANT("Implant", "I"),
        ALERT("Alert", "!"),
        NEEDS("Needs help", "H"),
        CONFIDENTIAL("Confidential", "C");

        private final String word;
        private final String letter;

        Kind(String word, String letter) {
            this.word = word;
            this.letter = letter;
        }

        public String getWord() {
            return word;
        }

        public String getLetter() {
            return letter;
        }
    }

    public record Mark(Kind kind, String text) {}

    public List<Mark> of(PatientView patient) {
        Details details = patient.details();
        Map<Kind, List<String>> texts = new EnumMap<>(Kind.class);
        for (Observation seen :
                Stream.of(Detail.DECEASED, Detail.ALLERGIES, Detail.ALERTS, Detail.PREGNANCY, Detail.SPECIAL_NEEDS)
                                .anyMatch(details.given()::contains)
                        ? patient.observations()
                        : List.<Observation>of()) {
            kind(seen)
                    .ifPresent(kind -> texts.computeIfAbsent(kind, key -> new ArrayList<>())
                            .add(show.observed(seen)));
        }
        details.list(Detail.CONFIDENTIALITY).forEach(text -> texts.put(Kind.CONFIDENTIAL, List.of(text)));
        return texts.entrySet().stream()
                .map(each -> new Mark(each.getKey(), String.join(", ", each.getValue())))
                .toList();
    }

    private Optional<Kind> kind(Observation seen) {
        boolean severe = seen.severity() == Allergy.Severity.SEVERE
                || PersonNames.fold(seen.value() + seen.reaction()).contains("anaphyla");
        return Optional.ofNullable(
                switch (seen.kind()) {
                    case DECEASED -> Kind.DECEASED;
                    case ALLERGIES -> severe ? Kind.SEVERE : Kind.ALLERGY;
                    case PREGNANCY -> seen.value().matches("[23]") ? Kind.PREGNANT : null;
                    case ALERTS ->
                        show.getSite().settings().safetyWords().namesImplant(seen.value()) ? Kind.IMPLANT : Kind.ALERT;
                    case SPECIAL_NEEDS -> Kind.NEEDS;
                    default -> null;
                });
    }

    public List<Kind> getKinds() {
        return List.of(Kind.values());
    }
}
