package org.gantryris.dicom.wire.data;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Data sets for tests. */
public final class DataSets {
    private DataSets() {}

    public static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    /** Text, numbers, tags, empty values and nested sequences. */
    public static DataSet step() {
        DataSet code = new DataSet().setString(Tag.CODE_VALUE, "CT1").setString(Tag.CODE_MEANING, "Schädel");
        DataSet step = new DataSet()
                .setStrings(Tag.SCHEDULED_STATION_AE_TITLE, List.of("CT1", "CT2"))
                .addItem(Tag.SCHEDULED_PROTOCOL_CODE_SEQUENCE, code)
                .addItem(Tag.SCHEDULED_PROTOCOL_CODE_SEQUENCE, new DataSet());
        return new DataSet()
                .setCharacterSet(SpecificCharacterSet.LATIN_1)
                .setEmpty(Tag.ACCESSION_NUMBER)
                .setEmpty(Tag.REFERENCED_STUDY_SEQUENCE)
                .setString(Tag.PATIENT_NAME, "Müller^Jörg")
                .setString(Tag.PATIENT_WEIGHT, "70.5")
                .setInt(Tag.PREGNANCY_STATUS, 4)
                .setString(Tag.STUDY_INSTANCE_UID, "1.2.3")
                .setString(Tag.FLOATING_POINT_VALUE, "1.5\\-2.25")
                .setString(Tag.RATIONAL_NUMERATOR_VALUE, "-70000")
                .setString(Tag.TEXT_VALUE, "a\\b")
                .addItem(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE, step);
    }

    /** Any data set of known attributes and unknown bytes, in UTF-8. */
    static Arbitrary<DataSet> any() {
        return items(3).map(dataSet -> dataSet.setCharacterSet(SpecificCharacterSet.UNICODE));
    }

    private static Arbitrary<DataSet> items(int depth) {
        Arbitrary<String> word = Arbitraries.strings().withChars("abZ09éЖ山").ofMaxLength(9);
        List<Arbitrary<? extends DataSet>> kinds = new ArrayList<>(List.of(
                Combinators.combine(
                                Arbitraries.of(Tag.PATIENT_NAME, Tag.ALLERGIES, Tag.TEXT_VALUE),
                                word.list().ofMaxSize(3))
                        .as((tag, values) -> new DataSet().setStrings(tag, values)),
                Arbitraries.integers().between(0, 65535).map(n -> new DataSet().setInt(Tag.PREGNANCY_STATUS, n)),
                Arbitraries.integers().map(n -> new DataSet().setInt(Tag.RATIONAL_NUMERATOR_VALUE, n)),
                Arbitraries.integers().map(n -> new DataSet().setInt(Tag.SERIES_NUMBER, n)),
                Arbitraries.longs()
                        .greaterOrEqual(0)
                        .map(n -> new DataSet().setString(Tag.STUDY_INSTANCE_UID, "2.25." + n)),
                Arbitraries.doubles().map(n -> new DataSet().setString(Tag.FLOATING_POINT_VALUE, n.toString())),
                Arbitraries.integers()
                        .list()
                        .ofMaxSize(3)
                        .map(tags -> new DataSet().setTags(Tag.OFFENDING_ELEMENT, tags)),
                Combinators.combine(
                                Arbitraries.of(0x00091001, 0x80011001),
                                Arbitraries.bytes().array(byte[].class).ofMaxSize(9))
                        .as((tag, bytes) -> new DataSet().setBytes(tag, Vr.UN, bytes))));
        if (depth > 0) {
            kinds.add(Combinators.combine(
                            Arbitraries.of(Tag.PERFORMED_SERIES_SEQUENCE, 0x00091002),
                            items(depth - 1).list().ofMaxSize(3))
                    .as((tag, items) -> new DataSet().setSequence(tag, items)));
        }
        return Arbitraries.oneOf(kinds).list().ofMaxSize(8).map(parts -> {
            DataSet all = new DataSet();
            parts.forEach(all::putAll);
            return all;
        });
    }
}
