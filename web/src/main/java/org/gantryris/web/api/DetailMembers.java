package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Refusal;
import org.jspecify.annotations.Nullable;

/** {@link Details} as the members of a JSON object: WEIGHT_KG is weightKg. */
final class DetailMembers {
    private DetailMembers() {}

    static Map<String, Object> write(Details details) {
        Map<String, Object> members = new LinkedHashMap<>();
        for (Detail detail : details.forPeople().given()) {
            members.put(
                    name(detail),
                    switch (detail.kind()) {
                        case CODES ->
                            details.codes(detail).stream()
                                    .map(code -> Map.of(
                                            "value", code.value(), "scheme", code.scheme(), "meaning", code.meaning()))
                                    .toList();
                        case LIST -> details.list(detail);
                        case NUMBER -> new BigDecimal(details.text(detail));
                        default -> details.text(detail);
                    });
        }
        return members;
    }

    static String name(Detail detail) {
        return Pattern.compile("_(.)")
                .matcher(detail.name().toLowerCase(Locale.ROOT))
                .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
    }

    /** A null member clears its detail. Those that take codes cannot be given. */
    static Details read(@Nullable Map<String, Object> members, Detail.Owner... owners) {
        Details.Builder details = Details.builder();
        requireNonNullElse(members, Map.<String, Object>of())
                .forEach((name, value) -> details.list(
                        Arrays.stream(Detail.values())
                                .filter(detail -> name(detail).equals(name)
                                        && detail.kind() != Detail.Kind.CODES
                                        && !detail.isAsSent()
                                        && detail != Detail.PROTOCOL_DECISION
                                        && List.of(owners).contains(detail.owner()))
                                .findFirst()
                                .orElseThrow(() -> new Refusal(
                                        Refusal.Reason.INVALID,
                                        name,
                                        "detail-not-allowed",
                                        "%s is not a detail that can be given here",
                                        name)),
                        (value instanceof List<?> list ? list.stream() : Stream.ofNullable(value))
                                .filter(Objects::nonNull)
                                .map(item -> text(name, item))
                                .toList()));
        return details.build();
    }

    private static String text(String name, Object item) {
        if (item instanceof Map<?, ?> || item instanceof List<?>) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    name,
                    "invalid-detail-type",
                    "%s must be a text, a number or a list of texts",
                    name);
        }
        return item.toString();
    }
}
