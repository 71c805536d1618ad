package org.gantryris.hl7.mapping;

import java.util.List;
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
import org.gantryris.site.Hl7Sender;

/** The side of a procedure: in OBR-46 (IHE, 2.5.1), OBR-15 (IHE, 2.3.1), the modifiers of OBR-45, or an OBX. */
public final class Sides {
    /** HL7 tables 0495 and 0163, CPT's modifiers, and SNOMED's codes old and new. */
    private static final Map<Side, Pattern> SPELLINGS = Map.of(
            Side.LEFT, Pattern.compile("L|LT|LEFT|LEFT SIDE|7771000|G-A101"),
            Side.RIGHT, Pattern.compile("R|RT|RIGHT|RIGHT SIDE|24028007|G-A100"),
            Side.BOTH, Pattern.compile("B|50|BOTH|BOTH SIDES|BILATERAL|BILATERAL EXAM|51440002|G-A102"));

    private static final Pattern QUESTION = Pattern.compile(
            "20228-3|272741003|G-C171|modifiers?|(which |body |exam )?(side|laterality)( of (the )?body)?");

    private Sides() {}

    /** Left and right together are both. Other modifiers say nothing; only HL7's null takes a side back. */
    static Change<Side> of(Segment obr, List<Segment> observations, Hl7Sender sender) {
        Value site = obr.field(15);
        Stream<String> ofSite = Stream.of(site.text(5, 1), site.text(5, 2));
        Stream<String> ofCodes = Stream.concat(obr.repetitions(46).stream(), obr.repetitions(45).stream())
                .flatMap(code -> Stream.of(code.text(1), code.text(2)));
        Stream<String> ofAnswers = observations.stream()
                .filter(obx -> Answers.holds(obx) && Answers.asks(obx, QUESTION))
                .flatMap(obx -> obx.repetitions(5).stream())
                .flatMap(answer -> Stream.of(answer.text(1), answer.text(2)))
                .flatMap(text -> Stream.of(text.split("\\s*[,;/]\\s*")));
        Set<Side> named = Stream.of(ofSite, ofCodes, ofAnswers)
                .flatMap(texts -> texts)
                .map(text -> Words.own(sender, Hl7Sender.Table.SIDE, text))
                .flatMap(Sides::named)
                .collect(Collectors.toSet());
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
