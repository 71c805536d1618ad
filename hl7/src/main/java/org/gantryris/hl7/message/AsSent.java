package org.gantryris.hl7.message;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A field with all its repetitions and components, as one text with the standard delimiters, for giving it back whole. */
public final class AsSent {
    private AsSent() {}

    /** Null if the field says nothing. */
    public static @Nullable String of(List<Value> repetitions) {
        if (repetitions.stream().noneMatch(Value::isGiven)) {
            return null;
        }
        return repetitions.stream().filter(Value::isPresent).map(AsSent::encode).collect(Collectors.joining("~"));
    }

    public static List<Value> read(String field) {
        return field.isEmpty() ? List.of() : new Segment("ZAS", 1, "ZAS|" + field, Syntax.STANDARD).repetitions(1);
    }

    private static String encode(Value value) {
        return IntStream.rangeClosed(1, value.components())
                .mapToObj(c -> IntStream.rangeClosed(1, value.subcomponents(c))
                        .mapToObj(s -> Syntax.escape(value.text(c, s)))
                        .collect(Collectors.joining("&")))
                .collect(Collectors.joining("^"));
    }
}
