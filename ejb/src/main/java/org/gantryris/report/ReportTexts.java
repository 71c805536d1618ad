package org.gantryris.report;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.common.Refusal;
import org.gantryris.order.Side;
import org.jspecify.annotations.Nullable;

/** What templates put into a report, and what must not be left of them. */
public final class ReportTexts {
    private static final Pattern VALUE = Pattern.compile("\\{(\\w+)}");
    private static final Pattern FIELD = Pattern.compile("\\[[^\\[\\]\\n]*]");

    private ReportTexts() {}

    /** Each {name} becomes its value, or a [field] to fill if the exam has none. Other braces stay. */
    public static String fill(String template, Map<String, String> values) {
        return VALUE.matcher(template)
                .replaceAll(name -> Matcher.quoteReplacement(Optional.ofNullable(values.get(name.group(1)))
                        .map(value -> value.isEmpty() ? "[" + name.group(1) + "]" : value)
                        .orElse(name.group())));
    }

    /** Refuses a text that is only a template, or that still has a field of one. The templates are filled. */
    public static void requireWritten(String text, List<String> templates) {
        String rest = text.replaceAll("\\s", "");
        for (String template : templates.stream()
                .sorted(Comparator.comparing(String::length).reversed())
                .toList()) {
            rest = rest.replace(template.replaceAll("\\s", ""), "");
        }
        if (rest.isEmpty() && !text.isBlank()) {
            throw Refusal.conflict("template-untouched", "The text is still the template; write the report first");
        }
        templates.stream()
                .flatMap(template -> FIELD.matcher(template).results())
                .map(MatchResult::group)
                .filter(text::contains)
                .findFirst()
                .ifPresent(field -> {
                    throw Refusal.conflict("field-unfilled", "The field %s of the template is not filled", field);
                });
    }

    /** Whether the text names the side that was not ordered. */
    public static boolean namesOtherSide(String text, @Nullable Side ordered) {
        return (ordered == Side.LEFT || ordered == Side.RIGHT)
                && Side.namedIn(text).contains(ordered == Side.LEFT ? Side.RIGHT : Side.LEFT);
    }
}
