package org.gantryris.patient;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.jspecify.annotations.Nullable;

/**
 * One allergy, alert or measure of a patient, with who said so and when.
 *
 * @param source the user or sender; empty, with no time, for what the first release stored
 * @param dated whether the time is that of the observation, and not only of a message's arrival
 */
public record Observation(
        Detail kind,
        String value,
        Allergy.@Nullable Severity severity,
        String reaction,
        String source,
        @Nullable Instant at,
        boolean dated) {
    /** The details that are observed, the most pressing first. */
    public static final List<Detail> KINDS = List.of(
            Detail.DECEASED,
            Detail.ALLERGIES,
            Detail.ALERTS,
            Detail.PREGNANCY,
            Detail.SPECIAL_NEEDS,
            Detail.EGFR,
            Detail.CREATININE,
            Detail.WEIGHT_KG,
            Detail.HEIGHT_M);

    /** Those that each new statement replaces. */
    static final Set<Detail> MEASURES =
            Set.of(Detail.PREGNANCY, Detail.EGFR, Detail.CREATININE, Detail.WEIGHT_KG, Detail.HEIGHT_M);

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
    Observation restated(@Nullable Allergy allergy, String by, Instant time, boolean timeIsOwn) {
        Observation next = new Observation(
                kind,
                value,
                allergy == null || allergy.severity() == null ? severity : allergy.severity(),
                allergy == null || allergy.reaction().isEmpty() ? reaction : allergy.reaction(),
                by,
                time,
                timeIsOwn);
        boolean repeated =
                at != null && !MEASURES.contains(kind) && next.effect().equals(effect());
        return repeated ? this : next;
    }

    /** The allergies and alerts that the changes would take away. */
    public static List<String> removedWarnings(Details stored, Details changes) {
        return Stream.of(Detail.ALLERGIES, Detail.ALERTS)
                .filter(changes.given()::contains)
                .flatMap(kind -> stored.list(kind).stream()
                        .filter(warning -> !changes.list(kind).contains(warning)))
                .toList();
    }
}
