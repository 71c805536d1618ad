package org.gantryris.hl7.message;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes one segment with the standard delimiters. Text stays text, whatever it holds. */
public final class SegmentBuilder {
    private final String name;

    /** Fields, their repetitions, components and subcomponents, escaped. HAPI's objects for these cost many times as much. */
    private final List<List<List<List<String>>>> fields = new ArrayList<>();

    private final Map<Integer, Integer> repetitions = new HashMap<>();

    public SegmentBuilder(String name) {
        this.name = name;
    }

    public SegmentBuilder set(int field, String... components) {
        for (int i = 0; i < components.length; i++) {
            set(field, i + 1, 1, components[i]);
        }
        return this;
    }

    public SegmentBuilder set(int field, int component, int subcomponent, String text) {
        return set(field, 0, component, subcomponent, text);
    }

    private SegmentBuilder set(int field, int repetition, int component, int subcomponent, String text) {
        List<String> subcomponents = part(part(part(fields, field - 1), repetition), component - 1);
        while (subcomponents.size() < subcomponent) {
            subcomponents.add("");
        }
        subcomponents.set(subcomponent - 1, Syntax.escape(text));
        return this;
    }

    private static <T> List<T> part(List<List<T>> parts, int index) {
        while (parts.size() <= index) {
            parts.add(new ArrayList<>());
        }
        return parts.get(index);
    }
    /** Adds a repetition, to a field that is written in no other way. */
    public SegmentBuilder repeat(int field, String... components) {
        int repetition = repetitions.merge(field, 1, Integer::sum) - 1;
        for (int i = 0; i < components.length; i++) {
            set(field, repetition, i + 1, 1, components[i]);
        }
        return this;
    }
    /** Sets the subcomponents of the first component. */
    public SegmentBuilder nest(int field, String... subcomponents) {
        for (int i = 0; i < subcomponents.length; i++) {
            set(field, 1, i + 1, subcomponents[i]);
        }
        return this;
    }

    public SegmentBuilder copy(int field, Value value) {
        return copy(field, List.of(value));
    }

    public SegmentBuilder copy(int field, List<Value> all) {
        for (int repetition = 0; repetition < all.size(); repetition++) {
            Value value = all.get(repetition);
            for (int c = 1; c <= value.components(); c++) {
                for (int s = 1; s <= value.subcomponents(c); s++) {
                    set(field, repetition, c, s, value.text(c, s));
                }
            }
        }
        return this;
    }

    /** The field as it came, or else these components. */
    public SegmentBuilder copyOr(int field, List<Value> asSent, String... components) {
        return asSent.isEmpty() ? set(field, components) : copy(field, asSent);
    }

    /** With its terminator. */
    public String encode() {
        // MSH-1 is the separator itself, and MSH-2 the other delimiters.
        boolean isHeader = name.equals("MSH");
        StringBuilder text = new StringBuilder(isHeader ? "MSH|^~\\&" : name);
        for (int field = isHeader ? 2 : 0; field < fields.size(); field++) {
            text.append('|');
            String separator = "";
            for (List<List<String>> repetition : fields.get(field)) {
                append(repetition, text.append(separator));
                separator = "~";
            }
        }
        dropTrailing('|', text);
        return text.append('\r').toString();
    }

    private static void append(List<List<String>> components, StringBuilder text) {
        for (List<String> subcomponents : components) {
            for (String subcomponent : subcomponents) {
                text.append(subcomponent).append('&');
            }
            dropTrailing('&', text);
            text.append('^');
        }
        dropTrailing('^', text);
    }

    /** Text is escaped, so these only end parts that are empty. */
    private static void dropTrailing(char delimiter, StringBuilder text) {
        while (text.charAt(text.length() - 1) == delimiter) {
            text.setLength(text.length() - 1);
        }
    }
}
