package org.gantryris.hl7.mapping;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.hl7.message.Segment;
import org.jspecify.annotations.Nullable;

/** The OBX segments of an order: what was asked at order entry, and answered. */
final class Answers {
    private Answers() {}

    /** Each as "question: answer"; null if there is none. */
    static @Nullable List<String> of(List<Segment> observations) {
        List<String> answers = observations.stream()
                .filter(obx -> holds(obx) && obx.field(5).isPresent() && !Observations.isReference(obx))
                .map(obx -> (question(obx).isEmpty() ? "Note" : question(obx)) + ": " + answer(obx))
                .toList();
        return answers.isEmpty() ? null : answers;
    }

    /** Not deleted, wrong or unobtainable. */
    static boolean holds(Segment obx) {
        return !obx.field(11).text().matches("[DWX]");
    }

    /** By OBX-3's code or text, in small letters and without a closing question mark or colon. */
    static boolean asks(Segment obx, Pattern question) {
        return Stream.of(1, 2, 4, 5)
                .map(i -> obx.field(3).text(i).replaceFirst("\\s*[?:]$", ""))
                .anyMatch(name -> question.matcher(name).matches()
                        || question.matcher(name.toLowerCase(Locale.ROOT)).matches());
    }

    static String question(Segment obx) {
        return Composites.codeText(obx.field(3));
    }

    static String answer(Segment obx) {
        String unit = obx.field(6).text().isEmpty()
                ? obx.field(6).text(2)
                : obx.field(6).text();
        String value = switch (obx.field(2).text()) {
            case "CE", "CWE", "CNE" ->
                obx.repetitions(5).stream().map(Composites::codeText).collect(Collectors.joining(", "));
            case "SN" -> obx.field(5).joined("", 1, 2, 3, 4);
            case "ED", "RP" -> "an attachment, which is in the message log";
            default -> requireNonNullElse(obx.text(5), "");
        };
        return (value + " " + unit).strip();
    }
}
