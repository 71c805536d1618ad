package org.gantryris.hl7.message;

import ca.uhn.hl7v2.HL7Exception;
import ca.uhn.hl7v2.model.GenericSegment;
import ca.uhn.hl7v2.model.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gantryris.common.Texts;
import org.jspecify.annotations.Nullable;

/** One segment, split when it is first read. One that the message lacks has only empty fields. */
public final class Segment {
    /** Each delimiter becomes an object, so their number bounds the memory that a segment takes. */
    private static final int MAX_DELIMITERS = 5000;

    /** The segments of an order whose first field is a set ID. */
    private static final Set<String> NUMBERED = Set.of("OBR", "TQ1", "OBX", "NTE", "DG1");

    private final String name;
    private final int sequence;
    private final String line;
    private final Syntax syntax;
    private @Nullable List<List<Value>> fields;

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
        if (fields == null) {
            fields = split(number);
        }
        return number > fields.size() ? List.of() : fields.get(number - 1);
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

    /** Equal for two segments of a message that differ in their set ID at most. */
    public String withoutSetId() {
        int second = line.indexOf(syntax.separator(), name.length() + 1);
        return NUMBERED.contains(name) && second > 0 ? name + line.substring(second) : line;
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

    /** An error names the field that was asked for. */
    private List<List<Value>> split(int asked) {
        if (isOverlong()) {
            throw new Hl7Error(
                    Hl7Error.Kind.DATA_TYPE, place(0), "The segment has more than " + MAX_DELIMITERS + " delimiters");
        }
        try {
            GenericSegment parsed = syntax.parse(name, line);
            List<List<Value>> all = new ArrayList<>();
            for (int number = 1; number <= parsed.numFields(); number++) {
                all.add(values(parsed.getField(number), place(number)));
            }
            return all;
        } catch (HL7Exception e) {
            throw new Hl7Error(Hl7Error.Kind.DATA_TYPE, place(asked), "The segment cannot be read");
        }
    }

    private List<Value> values(Type[] repetitions, Place place) {
        Value[] values = new Value[repetitions.length];
        Arrays.setAll(values, i -> new Value(repetitions[i], syntax, place));
        return List.of(values);
    }
}
