package org.gantryris.hl7.mapping;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Value;
import org.gantryris.order.Side;

/** The side of a procedure: in OBR-46 (IHE, 2.5.1), OBR-15 (IHE, 2.3.1) or the modifiers of OBR-45. */
public final class Sides {
    /** HL7 tables 0495 and 0163, CPT's modifiers, and SNOMED's codes old and new. */
    private static final Map<Side, Pattern> SPELLINGS = Map.of(
            Side.LEFT, Pattern.compile("L|LT|LEFT|LEFT SIDE|7771000|G-A101"),
            Side.RIGHT, Pattern.compile("R|RT|RIGHT|RIGHT SIDE|24028007|G-A100"),
            Side.BOTH, Pattern.compile("B|50|BOTH|BOTH SIDES|BILATERAL|51440002|G-A102"));

    private Sides() {}

    /** Left and right together are both. Other modifiers say nothing; only HL7's null takes a side back. */
    static Change<Side> of(Segment obr) {
        Value site = obr.field(15);
        Stream<String> ofSite = Stream.of(site.text(5, 1), site.text(5, 2));
        Stream<String> ofCodes = Stream.concat(obr.repetitions(46).stream(), obr.repetitions(45).stream())
                .flatMap(code -> Stream.of(code.text(1), code.text(2)));
        Set<Side> named = Stream.concat(ofSite, ofCodes).flatMap(Sides::named).collect(Collectors.toSet());
        if (named.isEmpty()) {
            boolean erased =
                    Stream.of(46, 45, 15).map(obr::field).anyMatch(field -> field.isGiven() && !field.isPresent());
            return erased ? Change.to(null) : Change.keep();
        }
        return Change.to(named.size() == 1 ? named.iterator().next() : Side.BOTH);
    }

    /** Table 0495. */
    public static Code code(Side side) {
        return switch (side) {
            case LEFT -> new Code("L", "HL70495", "Left");
            case RIGHT -> new Code("R", "HL70495", "Right");
            case BOTH -> new Code("B", "HL70495", "Bilateral");
        };
    }

    private static Stream<Side> named(String text) {
        String upper = text.toUpperCase(Locale.ROOT);
        return SPELLINGS.entrySet().stream()
                .filter(side -> side.getValue().matcher(upper).matches())
                .map(Map.Entry::getKey);
    }
}
