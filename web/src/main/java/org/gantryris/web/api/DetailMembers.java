package org.gantryris.web.api;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;

/** {@link Details} as the members of a JSON object: WEIGHT_KG is weightKg. */
final class DetailMembers {
    private DetailMembers() {}

    static Map<String, Object> write(Details details) {
        Map<String, Object> members = new LinkedHashMap<>();
        for (Detail detail : details.given()) {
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

    private static String name(Detail detail) {
        return Pattern.compile("_(.)")
                .matcher(detail.name().toLowerCase(Locale.ROOT))
                .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
    }
}
