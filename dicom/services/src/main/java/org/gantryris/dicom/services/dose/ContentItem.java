package org.gantryris.dicom.services.dose;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.dicom.services.values.DeviceValues;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.site.DoseQuantity;

/** One node of a structured report's tree. Concepts are matched by code alone, since devices word their meanings as they like. */
record ContentItem(DataSet data) {
    private static final Pattern NUMBER =
            Pattern.compile("\\+?(\\d{1,30}\\.?\\d{0,30}|\\.\\d{1,30})([eE][-+]?0{0,3}\\d{1,2})?");
    private static final Set<String> SCHEMES = Set.of("DCM", "SRT", "SCT", "SNM3", "99SDM");

    /** Each concept is one code, or its SRT and SCT codes with a space between them. */
    boolean is(String concept) {
        return isCode(Tag.CONCEPT_NAME_CODE_SEQUENCE, concept);
    }

    boolean says(String concept) {
        return isCode(Tag.CONCEPT_CODE_SEQUENCE, concept);
    }

    private boolean isCode(int tag, String concept) {
        DataSet code = data.getItem(tag);
        return code != null
                && SCHEMES.contains(
                        DeviceValues.text(code, Tag.CODING_SCHEME_DESIGNATOR).toUpperCase(Locale.ROOT))
                && List.of(concept.split(" ")).contains(DeviceValues.text(code, Tag.CODE_VALUE));
    }

    private Stream<ContentItem> children() {
        return data.getSequence(Tag.CONTENT_SEQUENCE).stream().map(ContentItem::new);
    }

    /** Those below it at any depth, but none within another of them. */
    List<ContentItem> all(String concept) {
        return children()
                .flatMap(child -> child.is(concept) ? Stream.of(child) : child.all(concept).stream())
                .toList();
    }

    Optional<ContentItem> first(String concept) {
        return all(concept).stream().findFirst();
    }

    /** The value of the first such item, in whichever value type it was sent; empty if there is none. */
    String text(String concept) {
        return first(concept).map(ContentItem::text).orElse("");
    }

    private String text() {
        DataSet code = data.getItem(Tag.CONCEPT_CODE_SEQUENCE);
        return code != null
                ? DeviceValues.text(code, Tag.CODE_MEANING)
                : Stream.of(Tag.UID, Tag.TEXT_VALUE, Tag.DATE_TIME)
                        .map(tag -> DeviceValues.text(data, tag))
                        .filter(text -> !text.isEmpty())
                        .findFirst()
                        .orElse("");
    }

    /** In the quantity's own unit. Empty if value or unit is missing or not understood. */
    Optional<BigDecimal> number(Units units) {
        DataSet measured = data.getItem(Tag.MEASURED_VALUE_SEQUENCE);
        if (measured == null) {
            return Optional.empty();
        }
        DataSet unit = requireNonNullElse(measured.getItem(Tag.MEASUREMENT_UNITS_CODE_SEQUENCE), new DataSet());
        return Stream.of(Tag.NUMERIC_VALUE, Tag.FLOATING_POINT_VALUE)
                .map(tag -> DeviceValues.text(measured, tag))
                .filter(NUMBER.asMatchPredicate())
                .findFirst()
                .flatMap(value -> units.convert(new BigDecimal(value), DeviceValues.text(unit, Tag.CODE_VALUE)))
                .filter(value -> value.compareTo(DoseQuantity.IMPOSSIBLE) < 0);
    }

    Optional<BigDecimal> number(String concept, Units units) {
        return first(concept).flatMap(item -> item.number(units));
    }

    /** Whether it has a value that is not understood, rather than none. */
    boolean hasOddNumber(Units units) {
        DataSet measured = data.getItem(Tag.MEASURED_VALUE_SEQUENCE);
        return measured != null
                && measured.hasValue(Tag.NUMERIC_VALUE)
                && number(units).isEmpty();
    }
}
