package org.gantryris.hl7.mapping;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Moment;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Times;
import org.gantryris.hl7.message.Value;
import org.gantryris.patient.Pregnancy;
import org.jspecify.annotations.Nullable;

/** Weight and height in kilograms and metres, pregnancy and kidney function, from OBX segments. */
final class Measurements {
    private static final Pattern WEIGHT = Pattern.compile("(body |patient )?weight|29463-7|3141-9|3142-7");
    private static final Pattern HEIGHT = Pattern.compile("(body |patient )?height|8302-2|3137-7|3138-5");
    private static final Pattern EGFR = Pattern.compile(
            "e?gfr( .*)?|(estimated )?glomerular filtration rate.*|33914-3|48642-3|48643-1|50044-7|62238-1|69405-9|77147-7|98979-8");
    private static final Pattern CREATININE =
            Pattern.compile("(serum |last )?creatinine( level| value| result)?|2160-0|14682-9|38483-4");

    /** Only questions to which "yes" means pregnant; "pregnancy excluded?" stays a plain answer. */
    private static final Pattern PREGNANCY =
            Pattern.compile("(is (the )?patient |patient )?(currently )?pregnan(t|cy)( status)?|82810-3|11449-6");

    /** "Yes" or "no" may only say whether the test was done. */
    private static final Pattern PREGNANCY_TEST =
            Pattern.compile("(urine |serum )?pregnancy test( result)?|2106-3|2110-5|2112-1|2118-8|80384-1");

    /** In DICOM's values, by SNOMED CT's codes and by words. */
    private static final Map<String, Pattern> PREGNANCY_STATUS = Map.of(
            "1", Pattern.compile("60001007|n|no|not pregnant|negative"),
            "2", Pattern.compile("102874004|possibl[ey]( pregnan(t|cy))?|maybe|unsure"),
            "3", Pattern.compile("77386006|y|yes|(currently )?pregnant|positive"),
            "4", Pattern.compile("261665006|u|unk|unknown"));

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

    /** Returns when each was taken, where OBX-14 says so. A value that cannot be understood must not cost the patient the exam, so it is left out, with a warning. */
    static Map<Detail, Instant> read(
            List<Segment> observations, ZoneId zone, Details.Builder details, Consumer<String> warnings) {
        Map<Detail, Instant> times = new EnumMap<>(Detail.class);
        for (Segment obx : observations) {
            Detail kind = Answers.holds(obx) && obx.field(5).isGiven() ? kind(obx) : null;
            String value = kind == null ? null : value(kind, obx, warnings);
            Moment taken = Times.moment(obx.field(14), zone);
            if (kind != null
                    && value != null
                    && (taken == null || !taken.isSurelyBefore(times.getOrDefault(kind, Instant.MIN)))) {
                details.text(kind, value);
                times.compute(kind, (key, before) -> taken == null ? null : taken.earliest());
            }
        }
        return times;
    }

    private static @Nullable Detail kind(Segment obx) {
        if (Answers.asks(obx, PREGNANCY_TEST) && Answers.answer(obx).matches("(?i)positive|negative")) {
            return Detail.PREGNANCY;
        }
        return Map.of(
                        Detail.WEIGHT_KG,
                        WEIGHT,
                        Detail.HEIGHT_M,
                        HEIGHT,
                        Detail.EGFR,
                        EGFR,
                        Detail.CREATININE,
                        CREATININE,
                        Detail.PREGNANCY,
                        PREGNANCY)
                .entrySet()
                .stream()
                .filter(kind -> Answers.asks(obx, kind.getValue()))
                .map(Map.Entry::getKey)
                .min(Comparator.naturalOrder())
                .orElse(null);
    }

    private static @Nullable String value(Detail kind, Segment obx, Consumer<String> warnings) {
        if (!obx.field(5).isPresent()) {
            return "";
        }
        return switch (kind) {
            case WEIGHT_KG -> possible(obx, converted(obx, KILOGRAMS, warnings), 0.2, 700, warnings);
            case HEIGHT_M -> possible(obx, converted(obx, METRES, warnings), 0.15, 2.8, warnings);
            case PREGNANCY -> pregnancy(obx, warnings);
            default -> Answers.answer(obx);
        };
    }

    private static @Nullable String possible(
            Segment obx, @Nullable String value, double least, double most, Consumer<String> warnings) {
        if (value != null && (Double.parseDouble(value) < least || Double.parseDouble(value) > most)) {
            warnings.accept(obx.place(5) + ": " + Answers.answer(obx) + " is impossible for " + Answers.question(obx)
                    + ", so it was left out");
            return null;
        }
        return value;
    }

    private static @Nullable String pregnancy(Segment obx, Consumer<String> warnings) {
        List<String> said = Stream.of(1, 2)
                .map(i -> obx.field(5).text(i).toLowerCase(Locale.ROOT))
                .toList();
        Optional<String> status = PREGNANCY_STATUS.entrySet().stream()
                .filter(each -> said.stream().anyMatch(each.getValue().asMatchPredicate()))
                .map(Map.Entry::getKey)
                .max(Comparator.comparing(Pregnancy::mayBe));
        if (status.isEmpty()) {
            warnings.accept(obx.place(5) + ": \"" + Answers.answer(obx)
                    + "\" is no pregnancy status that Gantry knows, so it was left out");
        }
        return status.orElse(null);
    }

    private static @Nullable String converted(Segment obx, Map<String, String> factors, Consumer<String> warnings) {
        Value value = obx.field(5);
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
