package org.gantryris.hl7.mapping;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Value;
import org.gantryris.patient.Allergy;
import org.gantryris.patient.Remarks;
import org.jspecify.annotations.Nullable;

/** A patient's allergies, from AL1, IAM and OBX segments. */
final class AllergyMapping {
    private static final Pattern QUESTION =
            Pattern.compile("(?!.*(?i:premedic|prophyla|checked|reviewed)).*\\ballerg(y|ies|ic)\\b.*");
    private static final Pattern GENERAL_QUESTION =
            Pattern.compile("(?i)((any|known|patient|other) )*allerg(y|ies)\\W*");
    private static final Pattern NONE = Pattern.compile(
            "(?i)n|no|none|nil|nka|nkda|no known.*|none known|unknown|u|unk|n/a|not .*|false|denie[sd].*");
    private static final Pattern YES = Pattern.compile("(?i)y|yes|true");

    private final List<Allergy> stated = new ArrayList<>();
    private final List<String> retracted = new ArrayList<>();
    private final boolean wholeList;

    AllergyMapping(Message message) {
        wholeList = message.all("AL1").stream().anyMatch(al1 -> al1.field(3).isGiven());
        message.all("AL1").stream().flatMap(AllergyMapping::allergies).forEach(stated::add);
        for (Segment iam : message.all("IAM")) {
            // IAM-6 deletes it; IAM-17 calls it erroneous or inactive.
            if (iam.field(6).text().equalsIgnoreCase("D")
                    || iam.field(17).text().matches("[EI]")) {
                List<String> named = allergies(iam).map(Allergy::allergen).toList();
                // One that names no allergen removes none, and its sender is told so.
                retracted.addAll(named.isEmpty() ? List.of("") : named);
            } else {
                allergies(iam).forEach(stated::add);
            }
        }
        message.all("OBX").stream()
                .filter(obx -> Answers.holds(obx) && Answers.asks(obx, QUESTION))
                .forEach(this::answered);
    }

    /** Null if the message says nothing. */
    @Nullable
    List<String> allergens() {
        return stated.isEmpty() && !wholeList
                ? null
                : stated.stream().map(Allergy::allergen).toList();
    }

    Remarks remarks(Map<Detail, Instant> times) {
        return new Remarks(List.copyOf(stated), List.copyOf(retracted), wholeList, times);
    }

    /** "Allergies: iodine" names the allergen in its answer, and "Contrast allergy? Yes" in its question. */
    private void answered(Segment obx) {
        String question = Answers.question(obx).replaceFirst("\\s*[?:]$", "");
        for (Value value : obx.repetitions(5)) {
            String answer = obx.field(2).text().matches("C[WN]?E") ? Composites.codeText(value) : value.whole();
            if (YES.matcher(answer).matches()) {
                stated.add(new Allergy(question, null, ""));
            } else if (!answer.isEmpty() && !NONE.matcher(answer).matches()) {
                stated.add(new Allergy(
                        GENERAL_QUESTION.matcher(question).matches() ? answer : question + ": " + answer, null, ""));
            }
        }
    }

    /** The field should not repeat, but an allergen that a sender adds there must not be lost. */
    private static Stream<Allergy> allergies(Segment segment) {
        return segment.repetitions(3).stream().filter(Value::isPresent).map(allergen -> allergy(segment, allergen));
    }

    /** AL1 and IAM have these fields in the same places. The severity is from HL7 table 0128. */
    private static Allergy allergy(Segment segment, Value allergen) {
        Allergy.Severity severity = switch (segment.field(4).text().toUpperCase(Locale.ROOT)) {
            case "SV", "SEVERE", "HIGH" -> Allergy.Severity.SEVERE;
            case "MO", "MODERATE", "MEDIUM" -> Allergy.Severity.MODERATE;
            case "MI", "MILD", "LOW" -> Allergy.Severity.MILD;
            default -> null;
        };
        return new Allergy(
                Composites.codeText(allergen),
                severity,
                segment.repetitions(5).stream()
                        .filter(Value::isPresent)
                        .map(Composites::codeText)
                        .collect(Collectors.joining(", ")));
    }
}
