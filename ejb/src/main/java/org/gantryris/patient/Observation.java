package org.gantryris.patient;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.jspecify.annotations.Nullable;

/**
 * One allergy, alert or measure of a patient, with who said so and when.
 *
 * @param source the user or sender; empty, with no time, for what the first release stored
 */
public record Observation(
        Detail kind,
        String value,
        Allergy.@Nullable Severity severity,
        String reaction,
        String source,
        @Nullable Instant at) {
    /** The details that are observed, the most pressing first. */
    public static final List<Detail> KINDS = List.of(
            Detail.ALLERGIES, Detail.ALERTS, Detail.PREGNANCY, Detail.SPECIAL_NEEDS, Detail.WEIGHT_KG, Detail.HEIGHT_M);

    /** Such as "severe, anaphylaxis"; empty if neither is known. */
    public String effect() {
        return Stream.of(severity == null ? "" : severity.name().toLowerCase(Locale.ROOT), reaction)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
    }

    boolean isOf(Detail detail, String text) {
        return kind == detail && value.equals(text);
    }

    /** Who first told of an allergy or alert stays its source, until somebody adds to what is known. */
    Observation restated(@Nullable Allergy allergy, String by, Instant now) {
        Observation next = new Observation(
                kind,
                value,
                allergy == null || allergy.severity() == null ? severity : allergy.severity(),
                allergy == null || allergy.reaction().isEmpty() ? reaction : allergy.reaction(),
                by,
                now);
        boolean repeated =
                at != null && kind.kind() != Detail.Kind.NUMBER && next.effect().equals(effect());
        return repeated ? this : next;
    }
}
