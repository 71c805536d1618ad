package org.gantryris.hl7.message;

import ca.uhn.hl7v2.HL7Exception;
import ca.uhn.hl7v2.model.GenericSegment;
import ca.uhn.hl7v2.util.Terser;

/** Writes one segment with the standard delimiters. Text stays text, whatever it holds. */
public final class SegmentBuilder {
    private final GenericSegment segment;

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
        try {
            Terser.set(segment, field, 0, component, subcomponent, text);
        } catch (HL7Exception e) {
            throw new IllegalStateException("A generic segment takes any field", e);
        }
        return this;
    }

    public SegmentBuilder copy(int field, Value value) {
        for (int c = 1; c <= value.components(); c++) {
            for (int s = 1; s <= value.subcomponents(c); s++) {
                set(field, c, s, value.text(c, s));
            }
        }
        return this;
    }

    /** With its terminator. */
    public String encode() {
        return Syntax.STANDARD.encode(segment) + "\r";
    }
}
