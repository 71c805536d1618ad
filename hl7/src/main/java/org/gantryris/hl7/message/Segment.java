package org.gantryris.hl7.message;

import ca.uhn.hl7v2.HL7Exception;
import ca.uhn.hl7v2.model.GenericSegment;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gantryris.common.Texts;
import org.jspecify.annotations.Nullable;

/** One segment, split when it is first read. One that the message lacks has only empty fields. */
public final class Segment {
    /** Each delimiter becomes an object, so their number bounds the memory that a segment takes. */
    private static final int MAX_DELIMITERS = 5000;

    private final String name;
    private final int sequence;
    private final String line;
    private final Syntax syntax;
    private @Nullable GenericSegment fields;

    Segment(String name, int sequence, String line, Syntax syntax) {
        this.name = name;
        this.sequence = sequence;
        this.line = line;
        this.syntax = syntax;
    }

    public static Segment absent(String name) {
        return new Segment(name, 1, "", Syntax.STANDARD);
    }

    public boolean is(String other) {
        return name.equals(other);
    }

    public boolean exists() {
        return !line.isEmpty();
    }

    public Place place(int field) {
        return new Place(name, sequence, field);
    }

    /** The first repetition. */
    public Value field(int number) {
        List<Value> all = repetitions(number);
        return all.isEmpty() ? new Value(null, syntax, place(number)) : all.get(0);
    }

    public List<Value> repetitions(int number) {
        if (!exists()) {
            return List.of();
        }
        try {
            GenericSegment parsed = parsed();
            return number > parsed.numFields()
                    ? List.of()
                    : Arrays.stream(parsed.getField(number))
                            .map(type -> new Value(type, syntax, place(number)))
                            .toList();
        } catch (HL7Exception e) {
            throw new Hl7Error(Hl7Error.Kind.DATA_TYPE, place(number), "The segment cannot be read");
        }
    }

    /** A field of plain text, its repetitions as lines. Null if it says nothing. */
    public @Nullable String text(int number) {
        List<Value> all = repetitions(number);
        return all.stream().anyMatch(Value::isGiven)
                ? all.stream()
                        .map(Value::whole)
                        .collect(Collectors.joining("\n"))
                        .strip()
                : null;
    }

    int length() {
        return line.length();
    }

    /** The first field that is longer than a text may be. */
    Optional<Place> longField() {
        if (line.length() <= Texts.LONGEST || isOverlong()) {
            return Optional.empty();
        }
        String[] all = line.split(Pattern.quote(String.valueOf(syntax.separator())), -1);
        return IntStream.range(1, all.length)
                .filter(number -> all[number].length() > Texts.LONGEST)
                .mapToObj(number -> place(is("MSH") ? number + 1 : number))
                .findFirst();
    }

    /** Whether reading a field would be refused. */
    public boolean isOverlong() {
        return line.length() > MAX_DELIMITERS && syntax.countDelimiters(line) > MAX_DELIMITERS;
    }

    private GenericSegment parsed() throws HL7Exception {
        if (fields == null) {
            if (isOverlong()) {
                throw new Hl7Error(
                        Hl7Error.Kind.DATA_TYPE,
                        place(0),
                        "The segment has more than " + MAX_DELIMITERS + " delimiters");
            }
            fields = syntax.parse(name, line);
        }
        return fields;
    }
}
