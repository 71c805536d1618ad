package org.gantryris.dicom.wire.data;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.gantryris.dicom.wire.OutsideProgram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataSetTest {
    @Test
    void ordersByUnsignedTagAndDropsGroupLengths() {
        DataSet dataSet =
                new DataSet().setEmpty(0x80011001).setEmpty(Tag.PATIENT_ID).setString(0x00100000, Vr.UL, "8");
        assertThat(dataSet.attributes()).extracting(Attribute::tag).containsExactly(Tag.PATIENT_ID, 0x80011001);
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 2 * SortedAttributes.MOST_IN_LIST})
    void staysInOrderWhateverIsSetAndRemoved(int kinds) {
        Random random = new Random(kinds);
        int[] tags = random.ints(kinds).map(tag -> (tag | 0x10001)).toArray();
        Map<Integer, String> expected = new TreeMap<>(Integer::compareUnsigned);
        DataSet dataSet = new DataSet();
        for (int i = 0; i < 10 * kinds; i++) {
            int tag = tags[random.nextInt(kinds)];
            assertThat(dataSet.getString(tag)).isEqualTo(expected.get(tag));
            if (random.nextInt(4) == 0) {
                dataSet.remove(tag);
                expected.remove(tag);
            } else {
                dataSet.setString(tag, Vr.LO, "v" + i);
                expected.put(tag, "v" + i);
            }
        }

        assertThat(dataSet.attributes()).extracting(Attribute::text).containsExactlyElementsOf(expected.values());
        assertThat(dataSet.copy()).isEqualTo(dataSet).hasSameHashCodeAs(dataSet);
    }

    @Test
    void putAllReplacesSequencesWholeAndCopiesThem() {
        int tag = Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE;
        DataSet change = new DataSet().addItem(tag, new DataSet().setString(Tag.MODALITY, "MR"));
        DataSet merged = DataSets.step().putAll(change);
        change.getItem(tag).setString(Tag.MODALITY, "CT");
        assertThat(merged.getSequence(tag)).containsExactly(new DataSet().setString(Tag.MODALITY, "MR"));
        assertThat(merged.getInt(Tag.PREGNANCY_STATUS)).isEqualTo(4);
    }

    @Test
    void gettersForgiveWhatIsAbsentOrOfAnotherKind() {
        DataSet step = DataSets.step().setString(Tag.ALLERGIES, " a \\\\b ");
        assertThat(step.getStrings(Tag.ALLERGIES)).containsExactly("a", "", "b");
        assertThat(step.getStrings(Tag.TEXT_VALUE)).containsExactly("a\\b");
        assertThat(step.contains(Tag.ACCESSION_NUMBER)).isTrue();
        assertThat(step.getString(Tag.ACCESSION_NUMBER)).isNull();
        assertThat(step.getString(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE)).isNull();
        assertThat(step.getInt(Tag.PATIENT_NAME)).isNull();
        assertThat(step.getItem(Tag.PATIENT_NAME)).isNull();
        assertThatThrownBy(() -> step.setInt(Tag.PREGNANCY_STATUS, 65536)).hasMessageContaining("PregnancyStatus");
    }

    @Test
    void makesTextValid() {
        assertThat(Vr.SH.makeValid("a\\b\r\nc 0123456789abc")).isEqualTo("a/b  c 012345678");
        assertThat(Vr.SH.makeValid("𠮷".repeat(17))).isEqualTo("𠮷".repeat(16));
        assertThat(Vr.LT.makeValid(" a\\b\r\nc\u0007d")).isEqualTo(" a\\b\r\nc d");
        assertThat(Vr.PN.makeValid("a^b^c^d^e")).isEqualTo("a^b^c^d^e");
        assertThat(Vr.PN.makeValid("a^b^c^d^e^f")).isEqualTo("a^b^c^d^e f");
        assertThat(Vr.LO.makeValid(" a ")).isEqualTo("a");
        assertThat(Vr.CS.makeValid("déjà-vu 1")).isEqualTo("DEJA_VU 1");
        assertThat(Vr.PN.makeValid("a".repeat(70) + "=" + "b".repeat(70)))
                .isEqualTo("a".repeat(64) + "=" + "b".repeat(64));
        assertThat(Vr.PN.makeValid("a^b^c^d^e^f=g=h=i")).isEqualTo("a^b^c^d^e f=g=h i");
    }

    @Test
    void aLongFamilyNameLeavesRoomForTheGivenName() {
        assertThat(Vr.PN.makeValid("a".repeat(70) + "^Eva^Maria")).isEqualTo("a".repeat(60) + "^Eva");
        assertThat(Vr.PN.makeValid("a".repeat(70) + "^" + "b".repeat(70)))
                .isEqualTo("a".repeat(39) + "^" + "b".repeat(24));
        assertThat(Vr.PN.makeValid("Lund^" + "b".repeat(70))).isEqualTo("Lund^" + "b".repeat(59));
        assertThat(Vr.PN.makeValid("ä".repeat(60) + "^Eva")).isEqualTo("ä".repeat(60) + "^Eva");
    }

    @Test
    void checksUids() {
        assertThat(List.of("1.2.0.30", "2.25." + "1".repeat(59))).allMatch(Uid::isValid);
        assertThat(List.of("", "1", "1..2", "1.02", "1.2.", "1.a", "2.25." + "1".repeat(60)))
                .noneMatch(Uid::isValid);
    }

    @Test
    void everyTagConstantAndDictionaryEntryAgreesWithPydicom() throws Exception {
        String script =
                "from pydicom.datadict import DicomDictionary as d\nfor t, e in d.items(): print('%08X' % t, e[0], e[4])";
        Set<String> theirs = Set.copyOf(OutsideProgram.python("pydicom")
                .run("-c", script)
                .orFail()
                .lines()
                .toList());
        List<String> entries = new ArrayList<>();
        for (var constant : Tag.class.getFields()) {
            int tag = constant.getInt(null);
            String keyword = Dictionary.keyword(tag);
            assertThat(constant.getName().replace("_", "")).isEqualToIgnoringCase(keyword);
            assertThat(Dictionary.tag(keyword)).hasValue(tag);
            entries.add(Tag.toHex(tag) + " " + Dictionary.vr(tag) + " " + keyword);
        }
        assertThat(entries).hasSizeGreaterThan(400).allMatch(theirs::contains);
        try (InputStream table = Dictionary.class.getResourceAsStream("dictionary.txt")) {
            assertThat(new String(table.readAllBytes(), US_ASCII).lines()).containsExactlyInAnyOrderElementsOf(entries);
        }
    }
}
