package org.gantryris.hl7.message;

import ca.uhn.hl7v2.HL7Exception;
import ca.uhn.hl7v2.model.GenericSegment;
import ca.uhn.hl7v2.util.Terser;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes one segment with the standard delimiters. Text stays text, whatever it holds. */
public final class SegmentBuilder {
    private final GenericSegment segment;
    private final Map<Integer, Integer> repetitions = new HashMap<>();

    public SegmentBuilder(String name) {
        segment = Syntax.newSegment(name);
        if (name.equals("MSH")) {
            set(1, "|").set(2, "^~\\&");
        }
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
        try {
            Terser.set(segment, field, repetition, component, subcomponent, text);
        } catch (HL7Exception e) {
            throw new IllegalStateException("A generic segment takes any field", e);
        }
        return this;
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
        return Syntax.STANDARD.encode(segment) + "\r";
    }
}
