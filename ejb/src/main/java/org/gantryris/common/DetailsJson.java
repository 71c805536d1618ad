package org.gantryris.common;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Converter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hibernate.annotations.Immutable;

/** The stored form of {@link Details}. Each name has its folded key beside it, so that SQL can match it. */
@Converter(autoApply = true)
@Immutable
public class DetailsJson implements AttributeConverter<Details, String> {
    public static final String KEY_SUFFIX = "_KEY";

    @Override
    public String convertToDatabaseColumn(Details details) {
        Map<String, Object> json = new LinkedHashMap<>();
        for (Detail detail : details.given()) {
            json.put(
                    detail.name(),
                    switch (detail.kind()) {
                        case CODES -> plain(details.codes(detail));
                        case LIST -> details.list(detail);
                        default -> details.text(detail);
                    });
            if (detail.kind() == Detail.Kind.NAME) {
                json.put(detail.name() + KEY_SUFFIX, PersonNames.key(details.text(detail)));
            }
        }
        return PlainJson.write(json);
    }

    @Override
    public Details convertToEntityAttribute(String column) {
        return read(column);
    }

    public static Details read(String column) {
        if (column.equals("{}")) {
            return Details.NONE;
        }
        Details.Builder details = Details.builder();
        PlainJson.readObject(column).forEach((key, value) -> {
            if (!key.endsWith(KEY_SUFFIX)) {
                Detail detail = Detail.valueOf(key);
                switch (detail.kind()) {
                    case CODES -> details.codes(detail, codes(value));
                    case LIST ->
                        details.list(
                                detail,
                                ((List<?>) value).stream().map(Object::toString).toList());
                    default -> details.text(detail, value.toString());
                }
            }
        });
        return details.build();
    }

    /** From a parsed JSON array of codes. */
    public static List<Code> codes(Object array) {
        return ((List<?>) array)
                .stream()
                        .map(item -> (Map<?, ?>) item)
                        .map(code -> new Code(
                                String.valueOf(code.get("value")),
                                String.valueOf(code.get("scheme")),
                                String.valueOf(code.get("meaning"))))
                        .toList();
    }

    /** For a JSON array of codes. */
    public static List<Map<String, String>> plain(List<Code> codes) {
        return codes.stream()
                .map(code -> Map.of("value", code.value(), "scheme", code.scheme(), "meaning", code.meaning()))
                .toList();
    }
}
