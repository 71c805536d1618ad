package org.gantryris.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.gantryris.common.Page;
import org.jspecify.annotations.Nullable;

/** A piece of SQL with the values of its parameters. Values never enter the text. */
public record Fragment(String text, List<@Nullable Object> values) {
    public static final Fragment TRUE = of("true");

    public static Fragment of(String text, @Nullable Object... values) {
        return new Fragment(text, Arrays.asList(values));
    }

    public static Fragment join(String separator, List<Fragment> parts) {
        List<@Nullable Object> values = new ArrayList<>();
        parts.forEach(part -> values.addAll(part.values));
        return new Fragment(parts.stream().map(Fragment::text).collect(Collectors.joining(separator)), values);
    }

    public static Fragment allOf(List<Fragment> conditions) {
        return conditions.isEmpty() ? TRUE : join(" and ", conditions).within("(", ")");
    }

    public static Fragment anyOf(List<Fragment> conditions) {
        return conditions.isEmpty() ? of("false") : join(" or ", conditions).within("(", ")");
    }

    /**
     * For a frequent query with a short list. PostgreSQL takes an array for ten values, finds that dearer than the list
     * in hand, and so plans the query anew every time.
     */
    public static Fragment amongFew(String column, List<String> values) {
        return anyOf(values.stream()
                .distinct()
                .map(value -> of(column + " = ?", value))
                .toList());
    }

    /** The text as a part of a LIKE pattern that matches only itself. */
    public static String literal(String text) {
        return text.replace("\\", "\\\\").replace("%", "\\%").replace("_", "\\_");
    }

    /** False for a condition on a key that was left open. */
    public boolean hasAllValues() {
        return values.stream().allMatch(Objects::nonNull);
    }

    public Fragment within(String before, String after) {
        return new Fragment(before + text + after, values);
    }

    public Fragment then(Fragment next) {
        return join(" ", List.of(this, next));
    }

    public Fragment then(String more, @Nullable Object... moreValues) {
        return then(of(more, moreValues));
    }

    public Fragment paged(Page page) {
        return then("offset ? limit ?", page.offset(), page.limit());
    }
}
