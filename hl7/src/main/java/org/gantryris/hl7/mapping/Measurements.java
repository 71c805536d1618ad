package org.gantryris.hl7.mapping;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Value;
import org.jspecify.annotations.Nullable;

/** Weight and height from OBX segments, in kilograms and metres. */
final class Measurements {
    private static final Set<String> WEIGHT = Set.of("body weight", "weight", "29463-7", "3141-9", "3142-7");
    private static final Set<String> HEIGHT = Set.of("body height", "height", "8302-2", "3137-7", "3138-5");
    private static final Map<String, String> KILOGRAMS = units(Map.of(
            "kg kgs kilogram kilograms",
            "1",
            "g gram grams",
            "0.001",
            "lb lbs [lb_av] pound pounds",
            "0.45359237",
            "oz [oz_av] ounce ounces",
            "0.028349523125"));
    private static final Map<String, String> METRES = units(Map.of(
            "m meter meters metre metres",
            "1",
            "cm centimeter centimeters centimetre centimetres",
            "0.01",
            "mm",
            "0.001",
            "in [in_i] [in_us] inch inches",
            "0.0254",
            "ft [ft_i] foot feet",
            "0.3048"));

    /** A comma before three digits may be one between thousands, so it is not read. */
    private static final Pattern NUMBER = Pattern.compile("\\+?(\\d{1,6}(\\.\\d{0,20}|,\\d{1,2})?|\\.\\d{1,20})");

    private Measurements() {}

    /** A value that cannot be understood must not cost the patient the exam, so it is left out, with a warning. */
    static void read(List<Segment> observations, Details.Builder details, Consumer<String> warnings) {
        for (Segment obx : observations) {
            Set<String> names = Stream.of(1, 2)
                    .map(i -> obx.field(3).text(i).toLowerCase(Locale.ROOT))
                    .collect(Collectors.toSet());
            boolean isWeight = !Collections.disjoint(names, WEIGHT);
            if ((isWeight || !Collections.disjoint(names, HEIGHT))
                    && obx.field(5).isGiven()
                    && !obx.field(11).text().matches("[DWX]")) {
                details.text(
                        isWeight ? Detail.WEIGHT_KG : Detail.HEIGHT_M,
                        converted(obx, isWeight ? KILOGRAMS : METRES, warnings));
            }
        }
    }

    private static @Nullable String converted(Segment obx, Map<String, String> factors, Consumer<String> warnings) {
        Value value = obx.field(5);
        if (!value.isPresent()) {
            return "";
        }
        // A structured number has a comparator first.
        String number = value.text().isEmpty() ? value.text(2) : value.text();
        String unit = obx.field(6).text().isEmpty()
                ? obx.field(6).text(2)
                : obx.field(6).text();
        String factor = factors.get(unit.toLowerCase(Locale.ROOT));
        if (!NUMBER.matcher(number).matches()) {
            warnings.accept(value.place() + ": \"" + number + "\" is not a number, so it was left out");
            return null;
        }
        if (factor == null) {
            warnings.accept(obx.place(6) + ": the unit \"" + unit + "\" is not known, so the value was left out");
            return null;
        }
        BigDecimal converted = new BigDecimal(number.replace(',', '.'))
                .multiply(new BigDecimal(factor))
                .setScale(3, RoundingMode.HALF_UP);
        return converted.signum() == 0 ? null : converted.toPlainString();
    }

    private static Map<String, String> units(Map<String, String> factorBySpellings) {
        Map<String, String> factors = new HashMap<>();
        factorBySpellings.forEach(
                (spellings, factor) -> Stream.of(spellings.split(" ")).forEach(unit -> factors.put(unit, factor)));
        return Map.copyOf(factors);
    }
}
