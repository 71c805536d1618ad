package org.gantryris.hl7.mapping;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Place;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Value;
import org.gantryris.order.Side;
import org.gantryris.site.Hl7Sender;
import org.jspecify.annotations.Nullable;

/** The side of a procedure: in OBR-46 (IHE, 2.5.1), OBR-15 (IHE, 2.3.1), the modifiers of OBR-45, or an OBX. */
public final class Sides {
    /** HL7 tables 0495 and 0163, CPT's modifiers, and SNOMED's codes old and new. */
    private static final Map<Side, Pattern> SPELLINGS = Map.of(
            Side.LEFT, Pattern.compile("L|LT|LEFT|LINKS|GAUCHE|7771000|G-A101"),
            Side.RIGHT, Pattern.compile("R|RT|RIGHT|RECHTS|DROITE?|24028007|G-A100"),
            Side.BOTH, Pattern.compile("B|50|BOTH|BEIDSEITS|51440002|G-A102"));

    private static final Pattern MODIFIERS = Pattern.compile("modifiers?");

    private static final Pattern QUESTION = Pattern.compile(
            "20228-3|272741003|G-C171|modifiers?|(which |body |exam )?(side|laterality)( of (the )?body)?");

    private final Segment obr;
    private final Hl7Sender sender;

    /** The fields that name a side, with what each names. */
    private final Map<Place, Set<Side>> named = new LinkedHashMap<>();

    /** Those that are meant for a side, and hold something else. */
    private final List<Value> unknown = new ArrayList<>();

    Sides(Segment obr, List<Segment> observations, Hl7Sender sender) {
        this.obr = obr;
        this.sender = sender;
        Value site = obr.field(15);
        read(site, false, site.text(5, 1), site.text(5, 2), site.text(4, 1), site.text(4, 2));
        obr.repetitions(46)
                .forEach(code -> read(code, code.text(3).matches("|HL70495|HL70163"), code.text(1), code.text(2)));
        obr.repetitions(45).forEach(code -> read(code, false, code.text(1), code.text(2)));
        observations.stream()
                .filter(obx -> Answers.holds(obx) && Answers.asks(obx, QUESTION))
                .forEach(obx -> obx.repetitions(5)
                        .forEach(
                                answer -> read(answer, !Answers.asks(obx, MODIFIERS), answer.text(1), answer.text(2))));
    }

    private void read(Value field, boolean meantForSide, String... texts) {
        Set<Side> sides = Stream.of(texts)
                .flatMap(text -> Stream.of(text.split("\\s*[,;/]\\s*")))
                .map(text -> Words.own(sender, Hl7Sender.Table.SIDE, text))
                .flatMap(Sides::spelt)
                .collect(Collectors.toSet());
        if (!sides.isEmpty()) {
            // The answers of an order count as one field.
            named.computeIfAbsent(
                            new Place(field.place().segment(), 1, field.place().field()), place -> new HashSet<>())
                    .addAll(sides);
        } else if (meantForSide && field.isPresent()) {
            unknown.add(field);
        }
    }

    /** Left and right in one field are both. Null if no field names a side, or if two disagree. */
    @Nullable
    Side named() {
        Set<Side> said = named.values().stream()
                .map(sides -> sides.size() == 1 ? sides.iterator().next() : Side.BOTH)
                .collect(Collectors.toSet());
        return said.size() == 1 ? said.iterator().next() : null;
    }

    /** Other modifiers say nothing. HL7's null takes a side back, and so does a side that is not understood. */
    Change<Side> ofOrder(Consumer<String> warnings) {
        if (!named.isEmpty() && named() == null) {
            throw new Hl7Error(
                    Hl7Error.Kind.DATA_TYPE,
                    named.keySet().iterator().next(),
                    named.keySet().stream().map(Place::toString).collect(Collectors.joining(" and "))
                            + " name different sides");
        }
        if (!named.isEmpty()) {
            return Change.to(named());
        }
        unknown.forEach(field -> warnings.accept("%s: %s is no side that Gantry knows, so the exam has none; %s"
                .formatted(field.place(), field.whole(), Words.advice(Hl7Sender.Table.SIDE))));
        boolean erased = Stream.of(46, 45, 15).map(obr::field).anyMatch(field -> field.isGiven() && !field.isPresent());
        return erased || !unknown.isEmpty() ? Change.to(null) : Change.keep();
    }

    /** Table 0495. */
    public static Code code(Side side) {
        return switch (side) {
            case LEFT -> new Code("L", "HL70495", "Left");
            case RIGHT -> new Code("R", "HL70495", "Right");
            case BOTH -> new Code("B", "HL70495", "Bilateral");
        };
    }

    private static Stream<Side> spelt(String text) {
        String upper = text.toUpperCase(Locale.ROOT);
        return Stream.concat(
                Side.namedIn(text).stream(),
                SPELLINGS.entrySet().stream()
                        .filter(side -> side.getValue().matcher(upper).matches())
                        .map(Map.Entry::getKey));
    }
}
